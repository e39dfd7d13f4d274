import gzip
import io
import warnings
from contextlib import suppress

import pytest
from hypothesis import given, settings, strategies as st

from trisat import Cnf, InputError, InputWarning, Trie, read_dimacs
from trisat._formats.dimacs import read_incremental

from support import corpus, strategies
from support.command import read

CLAUSES = [(1, -2), (2, 3)]
CLEAN = "p cnf 3 2\n1 -2 0\n2 3 0\n"


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN + "%\n0\n\n",
        CLEAN.strip() + "\x1a",
        "p cnf 3 2\n1\n-2\n0 2 3\n0",
        "c p cnf 9 9\np cnf 3 2\n1\nc amid a clause\n-2 0\n2 3 0\ncthe end",
        "p cnf 3 2 c sizes\n1 -2 0 c first\n2 3 0 comment 7 0\n",
        "c" + " 1" * 400_000 + "\n" + CLEAN,
        "C note\n P  CNF\t3 2 \n\t1\t-2 0\n\n  +2 003 0  \n",
        "\ufeffp cnf 3 2\n1 \u22122 0\n\u200b2\xa0\uff13\f0\n",
        "p cnf 3 2\n1 \u20132 0 c \u2212\n2 3 0\n",
        "c a\u2028 4 0\x85 5 0\n" + CLEAN,
        "p cnf 3 2\nc the header is repeated\n" + CLEAN,
    ],
    ids=range(12),
)
def test_layouts_that_need_no_warning(text):
    cnf = read(text, strict=True)
    assert (cnf.clauses, cnf.variable_count, cnf.projection) == (CLAUSES, 3, None)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CLEAN + "0\n0\n", "a lone 0"),
        ("p cnf 3 2\n1 -2 0\n2 3", "line 3: .* no closing 0"),
        ("p cnf 3 2\n1 -2\n2 3\n", "each line is read as one"),
        ("p cnf 3 2\n1 -2\n2 3 0\n", "each line is read as one"),
        ("p cnf 3 2\n1 -2\nc\n\n2 3\n0\n", "each line is read as one"),
        ("1 -2 0\n2 3 0\n", "no 'p cnf' header"),
        ("1 -2 0\n2 3 0\np cnf 3 2\n", "after some clauses"),
        ("Exercise 4: lamps\n\n" + CLEAN, "above this header"),
        ("2024\n" + CLEAN, "above this header"),
        ("8 queens\na puzzle\np is for pigeon\n" + CLEAN, "above this header"),
        ("% made by a script\n" + CLEAN, "taken for a comment"),
        ("p cnf 3 2\n1 -2 0 # one\n// two\n2 3 0\n", "line 2: taken for a comment"),
        (CLEAN + "%\n-1 0\n", "line 4: .* ignored"),
        (CLEAN.replace("3 2", "3 5"), "declares 5 clauses, but the file has 2"),
        (CLEAN.replace("3 2", "3 1"), "declares 1 clauses, but the file has 2"),
        (CLEAN.replace("3 2", "2 2"), "line 3: variable 3 is beyond"),
        ("c lamps\nc t pmc\n" + CLEAN, "line 2: a projection is announced, but no `c p show`"),
        (CLEAN.replace("cnf", "pcnf"), "line 1: a projection is announced"),
        ("vp of sales\n" + CLEAN, "above this header"),
    ],
)
def test_oddities_warn_once_or_fail_when_strict(text, cause):
    with pytest.warns(InputWarning, match=cause) as caught:
        cnf = read(text)
    assert (cnf.clauses, cnf.variable_count) == (CLAUSES, 3)
    assert [warning.filename for warning in caught] == [read.__code__.co_filename]
    with pytest.raises(InputError, match=cause):
        read(text, strict=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no formula"),
        ("c only\nc comments\n", "no formula"),
        ("dear reader\nthis is no formula\n", "line 1: .*'dear'"),
        ("1 2 0\noops\n3 0\n", "line 2: .*'oops'"),
        ("1 2 0\noops\np cnf 2 1\n", "line 2: .*'oops'"),
        ("p cnf 3 2\n1 -2 0\n2 x3 0\n", "line 3: .*'x3'"),
        ("p cnf 3 2\n1 -2 0\n2 c3 0\n", "line 3: .*'c3'"),
        *[(f"p cnf 3 1\n1 {w} 0\n", f"line 2: .*'{w}'") for w in ["2.0", "1_0", "--2", "-", "2-3"]],
        ("p cnf 3 1\n1 -0 2 0\n", "variables start at 1"),
        ("p cnf 1 1\n4294967297 0\n", "line 2: .*out of range"),
        ("p cnf 1 1\n-2147483647 0\n", "out of range"),
        ("p cnf 1 1\n18446744073709551617 0\n", "out of range"),
        pytest.param("p cnf 1 1\n" + "9" * 10**6 + " 0\n", "out of range", id="long number"),
        ("p wcnf 2 1 10\n3 1 2 0\n", "wcnf"),
        ("h 1 2 0\n3 1 0\n", "wcnf"),
        ("p edge 2 1\ne 1 2\n", "'edge'"),
        ("p inccnf\n1 0\na 1 0\n", "inccnf"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "line 2: .*QDIMACS"),
        *[
            (f"p cnf {n}\n", "VARIABLES CLAUSES")
            for n in ["", "3", "-3 2", "3 2 1", "3 2 1 1", "2147483647 0"]
        ],
        (CLEAN + CLEAN, "line 4: a second header"),
        ("p cnf 4 2\n" + CLEAN, "line 2: a second header"),
        ("p cnf 3 2\n1\n" + CLEAN, "line 3: a second header"),
        (CLEAN + "c p show 1 x 0\n", "line 4: .*'x'"),
        (CLEAN + "c p show -1 0\n", "lists variables"),
        (CLEAN + "vp 1 x 0\n", "line 4: .*'x'"),
        (CLEAN + "c ind 1 0 2 0\n", "follow the closing 0"),
    ],
)
def test_errors_name_the_cause_and_the_place(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_clauses_are_kept_exactly():
    assert read("p cnf 0 0\n") == Cnf([])
    assert read("p cnf 2 3\n2 1 -1 2 0\n0\n0\n").clauses == [(2, 1, -1, 2), (), ()]
    assert read("p cnf 2147483646 1\n-2147483646 0").clauses == [(-2147483646,)]


def test_zeros_win_unless_only_lines_match_the_header():
    assert read("p cnf 3 1\n1 -2\n2 3 0\n", strict=True).clauses == [(1, -2, 2, 3)]
    with pytest.warns(InputWarning, match="declares 3"):
        assert read("p cnf 3 3\n1 -2\n2 3 0\n").clauses == [(1, -2, 2, 3)]


def test_projection_lines_add_up():
    cnf = read("c t pmc\nc ind 3 0\nc ind is a word\n" + CLEAN + "c p show 1 3 0\n")
    assert (cnf.projection, cnf.comments) == ((1, 3), ("t pmc", "ind is a word"))
    assert read(CLEAN + "c p show 0\n").projection == ()
    with pytest.warns(InputWarning, match="variable 7 is beyond"):
        assert read(CLEAN + "c p show 7 0\n").variable_count == 7


@pytest.mark.parametrize(
    "head",
    [
        "c t pmc\np cnf 3 2 2\nc p show 1 3 0\n",
        "p cnf 3 2 2 c sizes\nc ind 3 1 3 0\n",
        "p pcnf 3 2 2\nvp 1 3 0\n",
        "P PCNF 3 2\nVP\t3 0\nvp 1 0\n",
        "vp 1 3 0\np cnf 3 2\n",
    ],
)
def test_the_headers_of_projected_files(head):
    cnf = read(head + "1 -2 0\n2 3 0\n", strict=True)
    assert (cnf.clauses, cnf.variable_count, cnf.projection) == (CLAUSES, 3, (1, 3))


def test_a_projection_that_disagrees_with_the_header_stands():
    with pytest.warns(InputWarning, match="line 1: .* 2 projected variables, but the file lists 1"):
        assert read("p pcnf 3 0 2\nvp 3 0\n").projection == (3,)


def test_incremental_files():
    cnf, queries = read_incremental(io.StringIO("p inccnf\na 0\n1 2 0\na -1 5 0\n-2 0\nA 2 0\n"))
    assert (cnf.clauses, cnf.variable_count) == ([(1, 2), (-2,)], 5)
    assert queries == [(0, []), (1, [-1, 5]), (2, [2])]
    with pytest.raises(InputError, match=r"line 3: .*no closing 0"):
        read_incremental(io.StringIO("p inccnf\n1 2\na 1 0\n"))


@pytest.mark.parametrize(
    "body",
    [
        "1 2 0\na -1\n-2 0\n3 0\na 0\n",
        "1 2 0\na\n\n-1 c first\nc between\n \u22122\n0\n3 0\na\n0",
        "1 2 0 a -1 -2 0 3 0 a 0 c on one line\n",
    ],
)
def test_assumptions_end_at_their_zero(body):
    cnf, queries = read_incremental(io.StringIO(f"p inccnf\n{body}"), strict=True)
    assert (cnf.clauses, queries) == ([(1, 2), (3,)], [(1, [-1, -2]), (2, [])])


def test_faults_in_assumptions_name_their_line():
    for body, queries in [("a 1\n2\n", [(0, [1, 2])]), ("a 1\na 2 0\n", [(0, [1]), (0, [2])])]:
        with pytest.warns(InputWarning, match="line 2: the closing 0 is missing"):
            assert read_incremental(io.StringIO(f"p inccnf\n{body}"))[1] == queries
    for word in ["x", "c3", "-0", "2147483647"]:
        with pytest.raises(InputError, match=f"line 4: .*{word}"):
            read_incremental(io.StringIO(f"p inccnf\na 1\n\n2 {word} 0\n"))


class Pieces:
    """A pipe that gives `size` bytes at a time."""

    def __init__(self, data, size):
        self.file = io.BytesIO(data)
        self.size = size

    def read(self, size):
        return self.file.read(self.size)


def outcome(file):
    """All that a caller sees. Any error but an `InputError` fails the test."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return read_incremental(file), [str(warning.message) for warning in caught]
        except InputError as error:
            return str(error)


WORDS = [
    *["p", "cnf", "inccnf", "c", "C", "ind", "show", "vp", "w", "a", "x", "%", "#"],
    *["0", "0", "0", "1", "-2", "+3", "-", "-0", "0.5", "2147483647"],
    *["\n", "\n", "\n", "\r", "\t", "\x1a", "\f", "\u2212", "\xa0", "\ufeff", "\u200b", "²", "٣"],
    *["\np cnf 3 2\n", "\np inccnf\n", "\np inccnf\na", "\nc p show", "\n1 2 0\n", "9" * 5000],
]


@settings(max_examples=700)
@given(st.lists(st.sampled_from(WORDS)), st.sampled_from([" ", " ", ""]), st.integers(1, 9))
def test_fuzzed_words_give_one_outcome_however_they_arrive(words, blank, size):
    # The first bytes are read in one piece, so the words come after them.
    data = ("\n" * 512 + blank.join(words)).encode()
    assert outcome(Pieces(data, size)) == outcome(io.BytesIO(data))


@settings(max_examples=500)
@given(st.sampled_from(["utf-8", "utf-16"]), st.booleans(), st.integers(0, 60), st.binary())
def test_damaged_files_give_only_typed_errors(encoding, packed, place, noise):
    data = gzip.compress(CLEAN.encode(encoding), mtime=0) if packed else CLEAN.encode(encoding)
    with suppress(InputError):
        cnf = read_dimacs(io.BytesIO(data[:place] + noise + data[place + 1 :]), strict=True)
        assert all(0 < abs(literal) <= cnf.variable_count for c in cnf for literal in c)


@given(strategies.formulas, st.randoms())
def test_any_spacing_reads_back(clauses, rng):
    words = [str(literal) for clause in clauses for literal in [*clause, 0]]
    body = "".join(word + rng.choice([" ", "\n", "\t ", "\r\n", "\nc 1 0\n"]) for word in words)
    assert read(f"p cnf 6 {len(clauses)}\n{body}", strict=True).clauses == clauses


@corpus.for_each_row()
@pytest.mark.filterwarnings("ignore:.*a lone 0 after the declared")
def test_corpus_files(row):
    cnf = read_dimacs(corpus.FOLDER / row["path"])
    assert (cnf.variable_count, len(cnf.clauses)) == (int(row["variables"]), int(row["clauses"]))
    assert cnf.clauses == corpus.own_clauses(row["path"])


@corpus.for_each_row(table="projected.tsv")
def test_corpus_projections(row):
    projection = read_dimacs(corpus.FOLDER / row["path"], strict=True).projection
    assert len(projection) == int(row["projection_variables"])


@pytest.mark.skipif(corpus.FOLDER is None, reason="TRISAT_CORPUS is not set")
def test_dubois100_is_unsatisfiable_despite_its_missing_zeros():
    with pytest.warns(InputWarning, match="each line is read as one"):
        cnf = read_dimacs(corpus.FOLDER / "malformed/dubois100.cnf")
    assert len(cnf.clauses) == 800
    assert Trie.from_clauses(cnf).forget(range(1, 301)).has_empty_clause
