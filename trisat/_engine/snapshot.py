"""What a CDCL search knows, as plain data. It is how a search is enlarged, copied and stored."""
# Compiled by mypyc.

from __future__ import annotations

from collections import Counter
from typing import Final, final

from trisat._core.arrays import IntVector
from trisat._core.literals import decode, encode
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._engine.arena import IRREDUNDANT
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.phases import Phases
from trisat._engine.propagators.propagator import Propagator
from trisat._engine.reduction import TIER2_GLUE, mark_used
from trisat._proof.steps import Proof, negation


@final
class Snapshot:
    """`originals` has a unit for each fact. Each clause of `learnt` has its entry in `glues`."""

    def __init__(
        self,
        originals: PackedClauses,
        learnt: PackedClauses,
        glues: list[int],
        saved_phases: list[int],
        forced_phases: list[int],
    ) -> None:
        self.originals = originals
        self.learnt = learnt
        self.glues = glues
        self.saved_phases: Final = saved_phases
        self.forced_phases: Final = forced_phases

    def promote_binaries(self) -> None:
        """Count the learnt binary clauses as original, so that simplification can use them."""
        longer, glues = PackedClauses(), []
        binaries = PackedClauses()
        for clause in range(self.learnt.count()):
            if self.learnt.length(clause) == 2:
                binaries.add_from(self.learnt, clause)
            else:
                longer.add_from(self.learnt, clause)
                glues.append(self.glues[clause])
        self.originals.extend(normalised(binaries))
        self.learnt, self.glues = longer, glues

    def restore(self, propagator: Propagator, phases: Phases) -> None:
        """Hand the learnt clauses and saved phases to a search that was built on `originals`."""
        codes, live = IntVector(), self.originals.variables()
        for clause in range(self.learnt.count()):
            propagator.monitor.budget.tick(self.learnt.length(clause))
            self.learnt.read_codes(clause, codes)
            # Otherwise it would bring back a variable that is eliminated.
            if all(live.get(code >> 1) != 0 for code in codes.to_list()):
                added = propagator.add(codes, self.glues[clause])
                # Otherwise the next reduction would take most of the good ones for unused.
                if added != NO_CLAUSE and self.glues[clause] <= TIER2_GLUE:
                    mark_used(propagator.arena, added)
            else:
                propagator.monitor.proof.delete(codes)
        for literal in self.saved_phases[: propagator.assignment.variable_count]:
            phases.saved.set(abs(literal), encode(literal))


def snapshot_of(propagator: Propagator, phases: Phases) -> Snapshot:
    """Needs level 0."""
    originals, learnt, glues = PackedClauses(), PackedClauses(), []
    if propagator.propagate() != NO_CLAUSE:
        propagator.monitor.proof.add(IntVector())
        originals.close()
    else:
        propagator.collect()
        originals, arena = propagator.original_clauses(), propagator.arena
        for fact in propagator.assignment.literals():
            originals.add([fact])
        clause = arena.first_attached
        while clause < arena.size:
            if arena.glue(clause) != IRREDUNDANT:
                learnt.add([decode(arena.literal(clause, i)) for i in range(arena.length(clause))])
                glues.append(int(arena.glue(clause)))
            clause = arena.after(clause)
    return Snapshot(originals, learnt, glues, phases.signed(phases.saved), phases.forced())


def report_replacement(old: PackedClauses, new: PackedClauses, proof: Proof) -> None:
    """Tell the proof the difference between two sets of sorted clauses. Units stay in it."""
    if proof.wanted:
        before, after = Counter(old.tuples()), Counter(new.tuples())
        for clause in (after - before).elements():
            proof.add(negation([-literal for literal in clause]))
        for clause in (before - after).elements():
            if len(clause) > 1:
                proof.delete(negation([-literal for literal in clause]))
