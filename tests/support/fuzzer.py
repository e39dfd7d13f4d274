"""A seeded differential fuzzer. Every model, core, count and proof is checked without trisat.

The tests run the first seeds. For a longer run, from the folder `tests`:

    python -m support.fuzzer MINUTES [FIRST_SEED]
"""

import copy
import io
import itertools
import pickle
import random
import sys
import time
from collections import Counter
from contextlib import ExitStack, contextmanager
from unittest import mock

from pysat.card import CardEnc
from pysat.solvers import Cadical153

import trisat
from trisat._core.arrays import int_vector
from trisat._core.budget import Budget
from trisat._core.numbering import numbered
from trisat._core.ordering import normalised
from trisat._core.packed import pack
from trisat._drivers import auto, options
from trisat._drivers.cdcl import search_on
from trisat._drivers.registry import ACTIVITY, CLAUSE_SETS, DRIVERS, PROPAGATORS
from trisat._engine.monitor import Monitor, Pause
from trisat._inprocess import scheduler
from trisat._inprocess.scheduler import Scheduler
from trisat._proof.drat import Drat
from trisat._queries import model_count
from trisat._queries.counter import prepared
from trisat._trie.algebra import Algebra

from support import brute, lrat, proofs
from support.arithmetic import Spec, as_file
from support.countable import any_weights, weight_of
from support.generators import any_formula
from support.workers import Immediate, short_slices

# A case that takes longer is passed over, and counted.
SECONDS = 5
MOST_MODELS = 300
# `auto` tries `dp` only if there is no order.
SOME_ORDERS = [*[None] * 6, "reverse", "frequency", "random", [9, 30, 2]]


def run(seed):
    """One case. Gives a tally of what it came across."""
    rng, tally = random.Random(seed), Counter()
    with ExitStack() as stack:
        scale = rng.choice([0.0001, 0.002, 0.01, 0.03, 0.1])
        stack.enter_context(mock.patch.object(options, "_INTERVAL_SCALE", scale))
        stack.enter_context(mock.patch.multiple(auto, _FIRST_TURN=20_000, _TURN=5000))
        stack.enter_context(mock.patch.object(auto, "_VISITS_PER_SYMBOLIC_VISIT", 0.3))
        stack.enter_context(short_slices(rng.choice([300, 3000, 30_000])))
        stack.enter_context(tallying_techniques(tally))
        case = CASES[seed % len(CASES)]
        try:
            with trisat.limits(timeout=SECONDS):
                case(rng, tally)
            tally[case.__name__] += 1
        except trisat.TimeLimitError:
            tally["passed over"] += 1
    return tally


@contextmanager
def tallying_techniques(tally):
    """Count the rounds in which each technique changed the formula, and the lucky models."""
    apply, lucky = Scheduler._apply, scheduler.lucky_model

    def applied(self, share, *rest):
        has_helped = apply(self, share, *rest)
        tally[type(share.technique).__name__] += has_helped
        return has_helped

    def tried(*arguments):
        model = lucky(*arguments)
        tally["Lucky"] += model is not None
        return model

    with (
        mock.patch.object(Scheduler, "_apply", applied),
        mock.patch.object(scheduler, "lucky_model", tried),
    ):
        yield


def solving(rng, tally):
    algorithm = rng.choice(["auto", "cdcl", "cdcl", "cdcl", "backjump", "trail", "dpll"])
    chosen = any_options(rng, algorithm) | {"order": rng.choice(SOME_ORDERS)}
    clauses = any_formula(rng, small=is_slow(algorithm, chosen))
    assumed = any_literals(rng, clauses, rng.choice([0, 0, 2, 8]))
    proof, executor = rng.choice([(None, Immediate()), (io.StringIO(), None), (None, None)])
    chosen["proof_format"] = None if proof is None else rng.choice(["drat", "lrat"])
    result = trisat.solve(
        clauses, algorithm=algorithm, assumptions=assumed, proof=proof, executor=executor, **chosen
    )
    if result.satisfiable is None:
        raise trisat.TimeLimitError
    check_answer(clauses, assumed, result.satisfiable, result.model, result.core, tally)
    tally[f"answers of {result.algorithm}"] += 1
    if chosen["proof_format"] == "drat":
        check_proof(proof.getvalue(), clauses, result.core, tally)
    elif proof is not None and not result:
        assert lrat.refutes(proof.getvalue(), clauses, result.core)
        tally["LRAT refutations"] += 1


def incremental_solving(rng, tally):
    chosen = any_options(rng, "cdcl") | {"heuristic": rng.choice(list(ACTIVITY))}
    waiting = any_formula(rng, small=is_slow("cdcl", chosen))
    if rng.random() < 0.5:
        waiting.sort(key=lambda clause: -max(map(abs, clause)))  # So that variables keep coming.
    with_proof = chosen["structure"] in PROPAGATORS and rng.random() < 0.5
    solver, clauses, core = trisat.Solver(with_proof=with_proof, **chosen), [], None
    for calls_left in range(rng.randint(4, 12), 0, -1):
        for _ in range(max(1, len(waiting) * 2 // (calls_left + 1))):
            clauses.append(waiting.pop() if waiting else any_literals(rng, clauses, 2))
            solver.add_clause(clauses[-1])
        assumed = any_literals(rng, clauses, rng.choice([0, 1, 3, 10]))
        match rng.randrange(6):
            case 0:
                solver.set_phases(any_literals(rng, clauses, 10))
            case 1:
                is_consistent, implied = solver.propagate(assumed, rng.randrange(2))
                assert is_consistent or not has_model(clauses, assumed)
                assert not is_consistent or not has_model(
                    [*clauses, [-x for x in implied]], assumed
                )
            case 2:
                solver.conf_budget(rng.randint(1, 40))
                if (status := solver.solve_limited(assumed)) is not None:
                    assert status == has_model(clauses, assumed)
            case 3:
                copier = rng.choice(
                    [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
                )
                old, solver = solver, copier(solver)
                old.add_clause([])
        status = solver.solve(assumed)
        core = solver.get_core()
        check_answer(clauses, assumed, status, solver.get_model(), core, tally)
    if with_proof:
        check_proof("\n".join(solver.get_proof()), clauses, core, tally)


def stepping(rng, tally):
    """The search itself, with its invariants checked at each pause, and its formula replaced."""
    chosen = any_options(rng, "cdcl") | {"structure": rng.choice(list(PROPAGATORS))}
    waiting = any_formula(rng, small=is_slow("cdcl", chosen))
    waiting.sort(key=lambda clause: -max(map(abs, clause)))
    clauses = [waiting.pop() for _ in range(rng.randint(1, len(waiting)))]
    count, text = max(brute.variables_of(clauses + waiting)), bytearray()
    monitor = Monitor(Budget())
    monitor.proof = Drat(text.extend, False, numbered(int_vector(list(range(1, count + 1)))))
    first = normalised(pack(clauses))
    search = search_on(first, first.max_variable(), options.new_options("cdcl", **chosen), monitor)
    eliminated, status = set(), None
    while status is None or (status and waiting):
        if waiting and (status or rng.random() < 0.3):
            more = [waiting.pop() for _ in range(rng.randint(1, len(waiting)))]
            clauses += more
            search.add_clauses(normalised(pack(more)), max(brute.variables_of(clauses)))
        elif rng.random() < 0.05:
            algebra = Algebra(resolves=False)
            trie = algebra.minimize.over(search.original_trie(algebra))
            if not waiting and len(eliminated) < 5:
                eliminated.add(v := rng.randint(1, count))
                trie = algebra.eliminate(trie, v)
            algebra.store.check()
            search.replace_originals(algebra, trie)
            tally["replacements"] += 1
        with Pause(monitor, conflicts=rng.randint(1, 60)):
            status = search.run()
        if status is not False:
            search.check()
    assert status == has_model(clauses, [])
    if status:
        kept = [x for x in search.assignment.literals() if abs(x) not in eliminated]
        assert has_model(clauses, kept)
        assert eliminated or brute.satisfies(kept, [c for c in clauses if not is_tautology(c)])
    snapshot = search.snapshot()
    monitor.proof.flush()
    check_proof(text.decode(), clauses, None if status else [], tally)
    if status:
        # The proof has been told of every clause that came or went.
        live = proofs.live_clauses(text.decode(), clauses)
        held = map(frozenset, [*snapshot.originals.tuples(), *snapshot.learnt.tuples()])
        long_ones = [c for c in live if len(c) > 1 and not is_tautology(c)]
        assert set(long_ones) == {clause for clause in held if len(clause) > 1}
    tally["deletions"] += text.count(b"d")
    tally["walks"] += search.rephasing.walks
    tally["vivified"] += sum(technique.shortened for technique in search.inprocessors)


def counting(rng, tally):
    algorithm = rng.choice(["auto"] * 5 + ["cdcl", "cdcl", "trail", "dpll", "backjump"])
    chosen = {"structure": any_options(rng, algorithm)["structure"], "seed": rng.randrange(3)}
    clauses = any_formula(rng, small=is_slow(algorithm, chosen))
    del clauses[: rng.choice([0, 3, len(clauses) // 12])]
    variables = brute.variables_of(clauses)
    project = sorted(rng.sample(variables, rng.randint(1, 8))) if rng.random() < 0.5 else None
    assumed = any_literals(rng, clauses, rng.choice([0, 0, 3]))
    chosen |= {"algorithm": algorithm, "project": project, "order": rng.choice(SOME_ORDERS)}
    executor = rng.choice([None, Immediate()])
    while len(expected := some_models(clauses, assumed, project or variables)) > MOST_MODELS:
        literal = rng.choice([x for x in expected[0] if x not in assumed])
        if algorithm == "auto" and rng.random() < 0.15:
            # Too many to list, so hold the count against those of its two halves.
            halves = [trisat.count(clauses, assumptions=[*assumed, x]) for x in (literal, -literal)]
            whole = trisat.count(clauses, assumptions=assumed, executor=executor, **chosen)
            assert whole == sum(halves) > MOST_MODELS
            tally["large counts"] += 1
        assumed += dict.fromkeys([literal, *rng.sample(expected[0], 2)])
    chosen |= {"assumptions": assumed, "executor": executor}
    assert trisat.count(clauses, **chosen) == len(expected)
    assert sorted(trisat.models(clauses, **chosen)) == sorted(expected)
    tally["counts above one"] += len(expected) > 1
    if algorithm == "auto":
        # These formulas are too easy to reach the later steps of the counter by themselves.
        with (
            mock.patch.object(model_count, "_FIRST_TRY", rng.choice([0, 3000])),
            mock.patch.object(prepared, "_SHARE_OF_SEARCH", rng.choice([0, 0.25])),
        ):
            _weigh(rng, clauses, expected, project, assumed, executor)
        tally["weighted counts"] += 1


def _weigh(rng, clauses, models, project, assumed, executor):
    """Weighted counts, circuits and samples, against the oracle's list of models."""
    weights = any_weights(rng, brute.variables_of(clauses))
    asked = {"project": project, "assumptions": assumed}
    expected = weight_of(models, weights)
    assert trisat.weighted_count(clauses, weights, executor=executor, **asked) == expected
    circuit = trisat.to_ddnnf(clauses + [[x] for x in assumed], project=project)
    assert (circuit.count(), circuit.weighted_count(weights)) == (len(models), expected)
    if models:
        drawn = trisat.sample(clauses, 5, **asked) + circuit.sample(5)
        assert all(model in models for model in drawn)


def constraining(rng, tally):
    """Clauses with XORs and bounds, against the oracle on clauses that PySAT makes of those."""
    clauses = any_formula(rng, small=False)
    del clauses[: len(clauses) // 3]
    variables, lines = brute.variables_of(clauses), []
    top = count = max(variables)
    plain = clauses.copy()
    for _ in range(rng.randint(1, 14)):
        chosen = rng.sample(variables, rng.randint(2, min(len(variables), 14)))
        literals = [v * rng.choice((1, -1)) for v in chosen]
        if rng.random() < 0.7:
            lines.append(Spec(literals, [], "x", 1))
            output = literals[0]
            for x in literals[1:]:
                a, output, top = output, top + 1, top + 1
                plain += [[a, x, -top], [a, -x, top], [-a, x, top], [-a, -x, -top]]
            plain.append([output])
        else:
            lines.append(Spec(literals, [1] * len(literals), "<=", (len(literals) + 1) // 2))
            encoding = CardEnc.atmost(literals, lines[-1].bound, top)
            plain, top = plain + encoding.clauses, max(top, encoding.nv)
    cnf = trisat.read_dimacs(io.StringIO(as_file(lines, count, clauses)))
    chosen = any_options(rng, "cdcl") | {
        "structure": rng.choice(list(PROPAGATORS)),
        "heuristic": rng.choice(list(ACTIVITY)),
    }
    solver = trisat.Solver(bootstrap_with=cnf, **chosen)
    for assumed in [any_literals(rng, clauses, size) for size in (0, 3, 6)]:
        result = trisat.solve(cnf, assumptions=assumed, **chosen)
        if result.satisfiable is None:
            raise trisat.TimeLimitError
        assert solver.solve(assumed) == result.satisfiable
        for model, core in ((result.model, result.core), (solver.get_model(), solver.get_core())):
            assert has_model(plain, model + assumed) if result else not has_model(plain, core)
        tally["constrained SAT" if result else "constrained UNSAT"] += 1


CASES = [solving, incremental_solving, stepping, counting, constraining]


def any_options(rng, algorithm):
    driver = DRIVERS[algorithm]
    is_usual = rng.random() < 0.8
    usual = [name for name in driver.structures if name in PROPAGATORS]
    return {
        "structure": rng.choice(usual if usual and is_usual else driver.structures),
        "heuristic": rng.choice([None, *driver.heuristics[: 2 if rng.random() < 0.8 else None]]),
        "techniques": {name: rng.random() < 0.75 for name in driver.techniques},
        "seed": rng.choice([0, rng.randrange(2**40)]),
    }


def is_slow(algorithm, chosen):
    learns = algorithm in ("auto", "cdcl") and chosen.get("heuristic") in (None, *ACTIVITY)
    return not learns or chosen["structure"] in CLAUSE_SETS


def any_literals(rng, clauses, count):
    return [rng.choice((1, -1)) * rng.choice(rng.choice(clauses)) for _ in range(count)]


def is_tautology(clause):
    return any(-literal in clause for literal in clause)


def has_model(clauses, assumed):
    with Cadical153(bootstrap_with=[c for c in clauses if c]) as oracle:
        return [] not in clauses and oracle.solve(assumed)


def some_models(clauses, assumed, variables):
    """All of them on `variables`, or one more than MOST_MODELS."""
    found = []
    with Cadical153(bootstrap_with=clauses) as oracle:
        while len(found) <= MOST_MODELS and oracle.solve(assumed):
            true = set(oracle.get_model())
            found.append([v if v in true else -v for v in variables])
            oracle.add_clause([-literal for literal in found[-1]])
    return found


def check_answer(clauses, assumed, satisfiable, model, core, tally):
    tally["SAT" if satisfiable else "UNSAT"] += 1
    if satisfiable:
        assert len({abs(literal) for literal in model}) == len(model)
        assert brute.satisfies(model, clauses + [[literal] for literal in assumed])
    else:
        assert set(core) <= set(assumed)
        assert not has_model(clauses, core)


def check_proof(text, clauses, core, tally):
    """With a core, the proof refutes the clauses under it. Otherwise each step must still hold."""
    assert proofs.is_sound(text, clauses)
    if core is not None:
        assert proofs.refutes(text + "\n0\n" * bool(core), clauses + [[x] for x in core])
        tally["refutations"] += 1


def main(minutes, first_seed=0):
    tally, deadline = Counter(), time.monotonic() + 60 * float(minutes)
    for seed in itertools.count(int(first_seed)):
        try:
            tally += run(seed)
        except BaseException as error:
            error.add_note(f"at seed {seed}")
            raise
        if time.monotonic() > deadline:
            break
    print(f"seeds {first_seed} to {seed} pass:", dict(sorted(tally.items())))


if __name__ == "__main__":
    main(*sys.argv[1:])
