import io
import math
import random
import subprocess
import sys

import pytest
from hypothesis import given, settings, strategies as st

from trisat import Cnf, InputError, TimeLimitError, count, cubes, models, read_dimacs
from trisat._api.counting import job_count
from trisat._api.jobs import new_job
from trisat._drivers.options import new_options
from trisat._engine.path import Path
from trisat._queries.counter.cache import Cache
from trisat._queries.counter.decomposition import best_decomposition
from trisat._queries.counter.search import Counter
from trisat._queries.counter.semiring import Weighting
from trisat._queries.listing import first_model
from trisat.families import pigeonhole, queens

from support import brute, corpus
from support.countable import banded, circuit, disjunction_of_pairs, uniform
from support.strategies import formulas, literals, random_formula, variables

ROOMY = 1 << 28


def searched(clauses, capacity, project=None, **options):
    """The count by search alone, with no simplification and a cache of so many bytes."""
    job = new_job(clauses, new_options(**options), project)
    model = first_model(job, "components")
    if model is None:
        return 0, job.monitor
    counting = Weighting(job.problem.variable_count, {})
    tree = best_decomposition(job.problem.clauses, job.problem.variable_count, 0)
    counter = Counter(job, model, job.problem.projected, tree, Cache(capacity), counting)
    return counter.count(Path([], [])), job.monitor


@settings(max_examples=400)
@given(formulas, st.lists(literals, max_size=2), st.none() | st.lists(variables))
def test_agrees_with_truth_tables(clauses, assumptions, project):
    expected = brute.all_models(clauses + [[x] for x in assumptions], range(1, 8))
    expected = expected if project is None else brute.projected(expected, project)
    assert count(clauses, variables=7, assumptions=assumptions, project=project) == len(expected)


@pytest.mark.parametrize("family", [banded, circuit, uniform])
@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_plain_splitting(family, seed):
    clauses, rng = family(seed), random.Random(seed)
    expected = count(clauses, algorithm="trail")
    structure = rng.choice(["trie-index", "watched", "counters"])
    assert count(clauses, structure=structure) == expected
    shown = rng.sample(brute.variables_of(clauses), rng.choice((6, 12, 18)))
    projected = count(clauses, project=shown, algorithm="cdcl")
    assert count(clauses, project=shown, structure=structure) == projected
    for capacity in (0, 5000, ROOMY):
        assert searched(clauses, capacity, structure=structure)[0] == expected
        assert searched(clauses, capacity, project=shown)[0] == projected


@pytest.mark.parametrize("capacity", [20_000, ROOMY])
def test_the_cache_is_sound_beside_learning(capacity):
    # Each setting of the selectors leaves one hard component and several that recur.
    blocks = [random_formula(seed, 110, 440) for seed in range(3)]
    counts = [count(block, variables=110, algorithm="trail") for block in blocks]
    clauses = [[1, 2, 3]]
    for i, block in enumerate(blocks):
        offset = 3 + 110 * i
        clauses += [[-(i + 1), *(x + offset if x > 0 else x - offset for x in c)] for c in block]
    found, monitor = searched(clauses, capacity)
    assert found == math.prod(n + 2**110 for n in counts) - 2**330
    assert monitor.conflicts > 1500


def test_the_cache_saves_work_and_eviction_costs_only_work():
    clauses = [[v, v + 1, -(v + 2)] for v in range(1, 300)]
    (kept, roomy), (evicted, tight) = searched(clauses, ROOMY), searched(clauses, 0)
    assert kept == evicted
    assert 2 * roomy.decisions < tight.decisions


def test_assumptions_divide_the_count():
    clauses, shown = circuit(3), range(5, 40)
    parts = [count(clauses, project=shown, assumptions=c) for c in brute.valuations([5, 20, 39])]
    assert sum(parts) == count(clauses, project=shown) > 0


def test_unused_variables_and_tautologies():
    assert count(Cnf([], 20_000)) == 2**20_000
    assert count([[1, -1], [2, 3, -2]]) == 8
    assert count([[1, 2]], project=[]) == 1
    assert count([[1], [-1]], project=[]) == count([[]]) == 0


def test_a_long_clause_and_a_long_chain():
    n = 50_000
    assert count([range(1, n + 1)]) == 2**n - 1
    assert count([[-v, v + 1] for v in range(1, n)]) == n + 1


def test_long_clauses_that_overlap_or_are_partly_hidden():
    assert count([range(1, 501), range(-250, -751, -1)]) == 2**750 - 2**250 - 2**249
    tied = [[-v, 1000] for v in range(301, 601)]
    assert count([range(1, 601), *tied], project=[*range(1, 301), 1000]) == 2**301 - 1


def test_a_trie_with_too_many_clauses_to_list():
    trie = disjunction_of_pairs(100)
    assert trie.clause_count > 10**30
    assert count(trie) == 4**100 - 3**100
    assert count(trie, project=range(1, 5), assumptions=range(-5, -200, -2)) == 7
    for algorithm in ("auto", "trail", "cdcl"):
        model = next(models(trie, algorithm=algorithm))
        assert [abs(literal) for literal in model] == list(range(1, 201))
        assert trie.assume(model).is_empty
        assert trie.assume(next(cubes(trie, algorithm=algorithm))).is_empty


def test_a_weighted_file_is_refused_by_name():
    cnf = read_dimacs(io.StringIO("c t wmc\np cnf 1 1\nc p weight 1 0.3 0\n1 0\n"))
    with pytest.raises(InputError, match="use weighted_count"):
        count(cnf)


def test_the_time_limit():
    with pytest.raises(TimeLimitError):
        count(random_formula(0, 300, 600), timeout=0.3)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the resident size")
def test_the_cache_stays_within_the_memory_limit():
    program = """if True:
        import trisat, trisat._api.counting
        from trisat._core.machine import resident_bytes
        from trisat.families import random_ksat
        formula = random_ksat(120, 200)
        try:
            trisat.count(formula, memory=resident_bytes() / 2**20 + 12, timeout=3)
        except trisat.LimitError as error:
            print(type(error).__name__)
    """
    done = subprocess.run([sys.executable, "-Pc", program], capture_output=True, text=True)
    assert done.stdout == "TimeLimitError\n", done.stderr


def test_the_job_says_what_did_the_work():
    job = new_job(queens(5), new_options(structure="watched"))
    assert job_count(job) == 10
    assert (job.monitor.algorithm, job.monitor.structure) == ("components", "watched")
    job = new_job(pigeonhole(3), new_options())
    assert job_count(job) == 0
    assert job.monitor.algorithm in ("cdcl", "dp")


def is_slow(row):
    """Easy to solve, but seconds to count."""
    return "mc2022" in row["path"] or "ais10" in row["path"]


def is_quick(row):
    small = int(row["clauses"]) < 12_000 and int(row["minisat_conflicts"] or 10**9) < 5000
    return small and row["models"] != "" and not is_slow(row)


@pytest.mark.filterwarnings("ignore::trisat.InputWarning")
@corpus.for_each_row(is_quick)
def test_corpus(row):
    cnf = read_dimacs(corpus.FOLDER / row["path"])
    assert count(Cnf(cnf, cnf.variable_count)) == int(row["models"])


@corpus.for_each_row(lambda row: not is_slow(row), table="projected.tsv")
def test_projected_corpus(row):
    assert count(read_dimacs(corpus.FOLDER / row["path"])) == int(row["projected_models"])
