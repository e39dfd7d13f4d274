"""The one recursion scheme behind every trie operation.

An operation is a base case and an equation that builds the result for `(v, p, n, r)` from the
result for `r`. This module adds the rest: a loop along R chains, memoisation, polling, and a way
round the depth of the machine's stack.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import Budget, current_budget
from trisat._trie.diagram import NIL
from trisat._trie.lengths import Lengths
from trisat._trie.memo import UNKNOWN, NodeMemo, PairCache
from trisat._trie.store import Store

# Two frames a level: well inside Python's default limit when interpreted, and any C stack.
_MAX_DEPTH: Final = 200


@final
class Workspace:
    """What the operations on one store share."""

    def __init__(self, store: Store) -> None:
        self.store: Final = store
        self.cache: Final = PairCache(store)
        self.memo: Final = NodeMemo(store)
        self.lengths: Final = Lengths(store)
        self.budget: Budget = current_budget()
        self.waiting: Final = IntVector()
        self.depth: i64 = 0
        self.operations: i64 = 0
        # Subproblems that lay too deep: the one to solve next, and those solved.
        self.too_deep: tuple[Operation, int, int] | None = None
        self.deep_results: Final[dict[tuple[int, int, int], int]] = {}


class Operation:
    """A function of two nodes. Its results stay in the cache until the next collection."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace: Final = workspace
        self.store: Final = workspace.store
        workspace.operations += 1
        self.tag: Final[i64] = workspace.operations

    def base_case(self, a: i64, b: i64) -> i64:
        """The result, if it is plain without descending; otherwise UNKNOWN."""
        raise NotImplementedError

    def combine(self, v: i64, a: i64, b: i64, z: i64) -> i64:
        """The result, given the top variable `v` and the result `z` for the two R parts."""
        raise NotImplementedError

    def align(self, a: i64, b: i64) -> tuple[i64, i64]:
        """Arguments with the same result that are likelier to be known. By default, commuted."""
        return (a, b) if a >= b else (b, a)

    def recall(self, a: i64, b: i64) -> i64:
        return self.workspace.cache.get(self.tag, a, b)

    def remember(self, a: i64, b: i64, result: i64) -> None:
        self.workspace.cache.put(self.tag, a, b, result)

    @final
    def of(self, a: i64, b: i64) -> i64:
        """The result, for use inside an equation. From outside, call `run`."""
        result = self.base_case(a, b)
        return result if result != UNKNOWN else self._descend(a, b)

    @final
    def _descend(self, a: i64, b: i64) -> i64:
        workspace = self.workspace
        if workspace.depth >= _MAX_DEPTH:
            return self._solved_earlier(a, b)
        workspace.depth += 1
        store = self.store
        waiting = workspace.waiting
        bottom = waiting.size
        while True:
            a, b = self.align(a, b)
            result = self.base_case(a, b)
            if result == UNKNOWN:
                result = self.recall(a, b)
            if result != UNKNOWN:
                break
            waiting.push(a)
            waiting.push(b)
            v, a, b = store.rests(a, b)
            waiting.push(v)
        while waiting.size > bottom:
            workspace.budget.visit(1)
            v, b, a = waiting.pop(), waiting.pop(), waiting.pop()
            result = self.combine(v, a, b, result)
            if workspace.too_deep is not None:
                return NIL
            self.remember(a, b, result)
        workspace.depth -= 1
        return result

    @final
    def _solved_earlier(self, a: i64, b: i64) -> i64:
        """If it was not, every call in progress gives up, with a result that nobody keeps.

        An exception would do the same, but at ten times the cost.
        """
        workspace = self.workspace
        result = workspace.deep_results.get((self.tag, a, b))
        if result is None and workspace.too_deep is None:
            workspace.too_deep = (self, a, b)
        return NIL if result is None else result

    @final
    def run(self, a: i64, b: i64) -> i64:
        """The result. A subproblem that lies too deep is solved first, from an empty stack."""
        workspace = self.workspace
        workspace.budget = current_budget()
        postponed: list[tuple[Operation, int, int]] = []
        operation: Operation = self
        try:
            while True:
                workspace.depth = workspace.waiting.size = 0
                result = operation.of(a, b)
                if workspace.too_deep is not None:
                    postponed.append((operation, a, b))
                    operation, a, b = workspace.too_deep
                    workspace.too_deep = None
                elif postponed:
                    workspace.deep_results[operation.tag, a, b] = result
                    operation, a, b = postponed.pop()
                else:
                    return result
        finally:
            workspace.too_deep = None
            if workspace.deep_results:
                workspace.deep_results.clear()


class Pass(Operation):
    """A function of one node, the second being NIL. Only one pass may be under way at a time."""

    def over(self, node: i64) -> i64:
        self.workspace.memo.begin()
        return self.run(node, NIL)

    def align(self, a: i64, b: i64) -> tuple[i64, i64]:
        return a, b

    def recall(self, a: i64, b: i64) -> i64:
        return self.workspace.memo.get(a)

    def remember(self, a: i64, b: i64, result: i64) -> None:
        self.workspace.memo.put(a, result)
