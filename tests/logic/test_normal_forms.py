import gc
import io
import pickle
import random
from itertools import combinations, pairwise, permutations, product

import pytest
from hypothesis import given, settings

from trisat import InputError, SizeLimitError, UsageError, read_dimacs, write_dimacs
from trisat._core.budget import current_budget
from trisat.logic import (
    FALSE,
    TRUE,
    And,
    Atom,
    Constant,
    Iff,
    Not,
    Or,
    definitional_cnf,
    fold_constants,
    parse,
    push_negations,
    to_cnf,
    to_dnf,
    to_nnf,
)

from support.brute import all_models
from support.formulas import atoms, formulas, names_of, nodes, pairs, same_meaning, true_rows

STYLES = ["plain", "optimised", "polarity"]


def run(formula, kind):
    if isinstance(formula, kind):
        return run(formula.left, kind) + run(formula.right, kind)
    return [formula]


@settings(max_examples=300)
@given(formulas())
def test_folding_leaves_no_inner_constant(formula):
    result = fold_constants(formula)
    assert same_meaning(result, formula)
    for node in nodes(result):
        assert not any(isinstance(operand, Constant) for operand in node.operands)
        assert not (isinstance(node, Not) and isinstance(node.operand, Not))


@pytest.mark.parametrize(
    ("convert", "kept"), [(to_nnf, And | Or), (push_negations, And | Or | Iff)]
)
@given(formulas(steps=7))
def test_negations_reach_the_atoms(convert, kept, formula):
    result = convert(formula)
    assert same_meaning(result, formula)
    for node in () if isinstance(result, Constant) else nodes(result):
        assert (
            isinstance(node.operand, Atom)
            if isinstance(node, Not)
            else isinstance(node, kept | Atom)
        )


@pytest.mark.parametrize(("convert", "outer", "inner"), [(to_cnf, And, Or), (to_dnf, Or, And)])
@settings(max_examples=300)
@given(formulas(steps=14))
def test_two_level_forms_are_equivalent_and_minimal(convert, outer, inner, formula):
    result = convert(formula)
    assert same_meaning(result, formula)
    rows = [] if isinstance(result, Constant) else [run(row, inner) for row in run(result, outer)]
    for row in rows:
        bare = [literal.operand if isinstance(literal, Not) else literal for literal in row]
        assert all(isinstance(atom, Atom) for atom in bare)
        assert len(set(bare)) == len(row)
    assert not any(set(a) <= set(b) for a, b in permutations(rows, 2))


def test_two_level_forms_of_constants_and_literals():
    for convert in (to_cnf, to_dnf):
        assert [*map(convert, ["p | ~p", "~true", "~p"])] == [TRUE, FALSE, ~Atom("p")]


def test_the_limit_counts_literals():
    assert len(run(to_cnf(pairs(4), limit=64), And)) == 16
    with pytest.raises(SizeLimitError, match="CNF has more than the limit of 63 literals"):
        to_cnf(pairs(4), limit=63)
    with pytest.raises(SizeLimitError, match="DNF has more"):
        to_dnf(~pairs())
    with pytest.raises(UsageError, match="limit must be"):
        to_cnf("p", limit=-1)


def test_a_huge_step_on_the_way_to_a_small_result_is_no_obstacle():
    assert to_cnf(pairs() & parse("a7 & b7")) == parse("a7 & b7")


def test_a_trie_that_explodes_is_refused():
    # Each b goes with two of the a, so no order of the atoms lets the clauses share much.
    a, b = atoms(61, "a"), atoms(61, "b")
    with pytest.raises(SizeLimitError, match="more work"):
        to_cnf(Or(a[i] & b[i * k % 61] for i in range(61) for k in (1, 7, 23)))


def terms(conjuncts):
    """The terms of the DNF, which must be the negated clauses of the negation's CNF."""
    formula = And(conjuncts)
    found = {frozenset(run(term, And)) for term in run(to_dnf(formula), Or)}
    clauses = run(to_cnf(Or(map(Not, conjuncts))), And)
    assert found == {frozenset(fold_constants(~x) for x in run(c, Or)) for c in clauses}
    return found


@pytest.mark.parametrize("size", [30, 100])
def test_absorbed_terms_are_dropped_in_every_order(size):
    a, b = atoms(size, "a"), atoms(size, "b")
    for conjuncts in permutations([And(a), And(map(Or, a, b)), Or(a), Or(b)]):
        assert terms(conjuncts) == {frozenset([*a, one]) for one in b}


def chain():
    a, b = atoms(60, "a"), atoms(60, "b")
    return [*(Iff(x, y) for x, y in pairwise(a)), *map(Or, a, b)]


def queens(n=6):
    board = [atoms(n, f"q{i}_") for i in range(n)]
    apart = [
        ~board[i][j] | ~board[k][m]
        for (i, j), (k, m) in combinations(product(range(n), repeat=2), 2)
        if i == k or j == m or abs(i - k) == abs(j - m)
    ]
    return [*map(Or, board), *apart]


@pytest.mark.parametrize(("make", "number"), [(chain, 2), (queens, 4)])
def test_shuffled_conjuncts_have_the_same_terms(make, number):
    conjuncts, rng = make(), random.Random(0)
    expected = terms(conjuncts)
    assert len(expected) == number
    for _ in range(5):
        rng.shuffle(conjuncts)
        assert terms(conjuncts) == expected


def test_the_order_of_the_text_is_tried_too(monkeypatch):
    def give_up(*arguments):
        current_budget().visit(10**9)

    monkeypatch.setattr("trisat.logic._equivalent.reduce", give_up)
    assert to_dnf("p & (q | r)") == parse("p & q | p & r")


@pytest.mark.parametrize("style", STYLES)
@settings(max_examples=200)
@given(formulas(steps=7))
def test_definitional_forms_have_the_formulas_models(style, formula):
    encoding = definitional_cnf(formula, style)
    assert list(encoding.names) == names_of(formula) + list(encoding.definitions)
    assert list(encoding.names.values()) == list(range(1, encoding.cnf.variable_count + 1))
    models = all_models(encoding.cnf, list(encoding.names.values()))
    found = [tuple(encoding.decode(model).values()) for model in models]
    expected = [tuple(row.values()) for row in true_rows(formula)]
    assert sorted(set(found) if style == "polarity" else found) == expected
    for model in () if style == "polarity" else models:
        row = {name: variable in model for name, variable in encoding.names.items()}
        for name, definition in encoding.definitions.items():
            assert definition.evaluate(row) == row[name]


def test_a_definitional_form_is_equisatisfiable_but_not_equivalent():
    formula = parse("(p | (q & ~r)) & s")
    encoding = definitional_cnf(formula)
    clauses, names = encoding.to_formula(), list(encoding.names)
    assert (len(true_rows(clauses, names)), len(true_rows(formula, names))) == (5, 10)


@pytest.mark.parametrize(
    ("style", "names", "clauses"), [("plain", 3, 10), ("optimised", 1, 5), ("polarity", 1, 4)]
)
def test_each_style_saves_on_the_last(style, names, clauses):
    encoding = definitional_cnf("(p | (q & ~r)) & s", style)
    assert (len(encoding.definitions), len(encoding.cnf.clauses)) == (names, clauses)
    assert encoding.cnf.projection == ((1, 2, 3, 4) if style == "polarity" else None)


def test_clauses_need_no_names():
    encoding = definitional_cnf("(a | b | c) & (a | b | ~d) & ~(c & d) & (a -> b)", "optimized")
    assert encoding.cnf.clauses == [(1, 2, 3), (1, 2, -4), (-3, -4), (-1, 2)]


def test_equal_subformulas_share_a_definition():
    encoding = definitional_cnf("(a | (p ^ q) & r) & (b | r & (p ^ q)) & (c | (q <-> p))")
    assert encoding.definitions == {"p_1": parse("p ^ q"), "p_2": parse("p_1 & r")}


def test_a_long_shared_disjunction_is_written_once():
    shared = Or(*atoms(300))
    encoding = definitional_cnf(And(*[shared | y for y in atoms(300, "y")]))
    assert sum(map(len, encoding.cnf)) == 5 * 300 + 1


def test_fresh_names_avoid_even_atoms_that_fold_away():
    assert list(definitional_cnf("p_1 & false | a & b | p_3 & c").definitions) == ["p_2", "p_4"]


@pytest.mark.parametrize(
    "name", ["a\n1 0", "a\r-1 0", "ind", "p show 1 0", "\0\x1a\u2028", "\ud800"]
)
def test_names_stay_comments_in_dimacs(name):
    cnf = definitional_cnf(Atom(name) | Atom("q")).cnf
    file = io.BytesIO()
    write_dimacs(cnf, file)
    read = read_dimacs(io.BytesIO(file.getvalue()))
    assert (read.clauses, read.projection) == ([(1, 2)], None)
    assert parse(read.comments[0].removeprefix("atom 1 ")) == Atom(name)


def test_an_encoding_is_a_value():
    encoding = definitional_cnf("p | q & r", "polarity")
    restored = pickle.loads(pickle.dumps(encoding))
    assert (restored, hash(restored)) == (encoding, hash(encoding))


def test_conversion_leaves_the_garbage_collector_as_it_was():
    with pytest.raises(InputError):
        definitional_cnf("p &")
    assert gc.isenabled()
    gc.disable()
    try:
        definitional_cnf("p")
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_bad_arguments():
    with pytest.raises(UsageError, match="plain, optimised, polarity"):
        definitional_cnf("p", "tseitin")
    with pytest.raises(InputError, match="lacks variable 2, which is 'q'"):
        definitional_cnf("p | q").decode([1])
    with pytest.raises(InputError, match="expected a formula"):
        to_nnf([[1, 2]])
