"""The order in which to multiply out a circuit, and the order of the atoms in its tries."""

from collections import defaultdict
from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from trisat._core.budget import current_budget
from trisat.logic._circuit import Circuit

# Gate literals, outer first, each as clauses over its inputs.
Meanings = dict[int, list[list[int]]]
# Only an operand with this few atoms has them listed, which keeps the cost linear in the circuit.
_MAX_ATOMS = 64


def as_written(circuit: Circuit, meanings: Meanings, root: int) -> tuple[Meanings, list[int]]:
    """Outer atoms go on top, where adding one to a trie costs O(1), however deep the nesting."""
    inputs = (abs(used) for clauses in meanings.values() for clause in clauses for used in clause)
    return meanings, [v for v in dict.fromkeys([*inputs, abs(root)]) if not circuit.is_gate(v)]


def by_shared_atoms(circuit: Circuit, meanings: Meanings, root: int) -> tuple[Meanings, list[int]]:
    """Sort the operands of each gate so that each brings few atoms that are new.

    Multiplied one by one, they then absorb each other's terms early, and atoms that occur together
    are close in the trie. Ties go by the atoms' names, and not by the order of the text.
    """
    names = circuit.atoms
    by_name = sorted(range(1, len(names) + 1), key=lambda v: (len(names[v - 1]), names[v - 1]))
    # The atoms of each narrow operand, topmost first, as places in `by_name`.
    atoms = {sign * v: [place] for place, v in enumerate(by_name) for sign in (1, -1)}
    narrow_atoms: dict[int, list[int]] = {}
    steps: Meanings = {}
    for gate in sorted(meanings, key=abs):
        operands = dict.fromkeys(used for clause in meanings[gate] for used in clause)
        narrow = _greedy_order({used: atoms[used] for used in operands if used in atoms})
        rank = {used: i for i, used in enumerate(dict.fromkeys([*narrow, *operands]))}
        clauses = [sorted(clause, key=rank.__getitem__) for clause in meanings[gate]]
        steps[gate] = sorted(clauses, key=lambda clause: rank[clause[0]])
        # Those that come last go on top, where they are cheapest to add.
        narrow_atoms[gate] = _distinct(atoms[used] for used in narrow)[::-1]
        if len(narrow) == len(operands) and len(narrow_atoms[gate]) <= _MAX_ATOMS:
            atoms[gate] = narrow_atoms[gate]
    places = _distinct([*(narrow_atoms[gate] for gate in meanings), atoms.get(root, [])])
    return steps, [by_name[place] for place in places]


def _greedy_order(atoms: dict[int, list[int]]) -> list[int]:
    """The keys of `atoms`, taking each time one with the fewest new atoms, then most old."""
    budget = current_budget()
    users = defaultdict(list)
    for operand, its_atoms in atoms.items():
        budget.tick(10 * len(its_atoms))
        for atom in its_atoms:
            users[atom].append(operand)
    unseen = {operand: len(its_atoms) for operand, its_atoms in atoms.items()}
    ties = {operand: sorted(its_atoms) for operand, its_atoms in atoms.items()}

    def entry(operand: int) -> tuple[int, int, list[int], int]:
        return unseen[operand], unseen[operand] - len(atoms[operand]), ties[operand], operand

    heap = [*map(entry, atoms)]
    heapify(heap)
    order = []
    while heap:
        budget.tick(20)
        operand = heappop(heap)[-1]
        if unseen.pop(operand, None) is None:
            continue
        order.append(operand)
        for atom in atoms[operand]:
            for user in users.pop(atom, ()):
                if user in unseen:
                    unseen[user] -= 1
                    heappush(heap, entry(user))
    return order


def _distinct(lists: Iterable[list[int]]) -> list[int]:
    return list(dict.fromkeys(item for items in lists for item in items))
