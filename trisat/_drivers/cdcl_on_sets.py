"""Conflict-driven clause learning, in the algebra of clause sets.

On a propagator, `Search.run` takes the same steps with no values. The two loops share everything
else: the trail, the analysis, the heuristics, the restarts and the forgetting.
"""

from __future__ import annotations

from trisat._drivers.dpll import decide
from trisat._engine.propagators.set_stack import SetStack
from trisat._engine.search import Search


def cdcl(search: Search, graph: SetStack) -> bool | None:
    """As `Search.run`. `graph` is the implication graph: the trail, and a reason for each unit."""
    # `formula` has the original and the learnt clauses, and `clauses` is that under the trail.
    formula = graph.formula()
    clauses = formula.assume(graph.trail())
    while True:
        units, clauses = clauses.propagate()
        graph.imply(units)
        search.monitor.tell_units(units)
        if clauses.has_empty_clause:
            if search.assignment.level == 0:
                return search.refute()
            # Resolve back to the first UIP, and shorten the trail to where that is a unit.
            search.learn(graph.conflict(formula.reasons_for(graph.trail())))
            formula = formula.merge(formula.from_clauses([search.lemma()]))
        elif search.monitor.must_pause():
            return None
        elif search.restarts.is_due():
            search.restart()
        elif search.is_upkeep_due():
            search.reduce_or_rephase()
            formula = graph.formula()
        elif literal := search.decide():
            clauses = decide(clauses, literal)
            continue
        else:
            return search.conclude()
        # Jump back: return to the earlier value, and assume what is left of the trail.
        clauses = formula.assume(graph.trail())
