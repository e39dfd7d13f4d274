import re
import unicodedata

import pytest
from hypothesis import example, given, settings, strategies as st

from trisat import InputError, TimeLimitError, limits
from trisat.logic import FALSE, TRUE, Atom, Iff, Implies, parse

from support.formulas import formulas

p, q, r = map(Atom, "pqr")
SPELLINGS = [
    ("{} p", ~p, "~ ! - ¬ not NOT Not"),
    ("p {} q", p & q, "& && /\\ ∧ and AND"),
    ("p {} q", p | q, "| || \\/ ∨ or Or"),
    ("p {} q", p ^ q, "^ ⊕ ⊻ xor XOR !="),
    ("p {} q", p >> q, "-> => ==> → ⇒ ⟶ ⟹ >> implies"),
    ("p {} q", Iff(p, q), "<-> <=> <==> ↔ ⇔ ⟷ ⟺ == iff"),
    ("{}", TRUE, "true True TRUE ⊤ 1"),
    ("{}", FALSE, "false False ⊥ 0"),
]
PIECES = [
    *[word for _, _, words in SPELLINGS for word in words.split()],
    *"pq()()  \n\r\"\\#%'1_-<=>/*é雨\u0301\ufeff\0\ud800",
    *[*"[].,?:", "<<", "x[0]", "m.a", "And(", "ITE(", "Equal("],
    *["/*", "*/", "//", "\\u12", "\\Uffffffff", "\\x41"],
]


@pytest.mark.parametrize(("template", "formula", "words"), SPELLINGS)
def test_spellings(template, formula, words):
    for word in words.split():
        assert parse(template.format(word)) == formula
        if not word.isalpha():
            assert parse(template.replace(" ", "").format(word)) == formula


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("p -> q -> r", Implies(p, Implies(q, r))),
        ("p <-> q <-> r", Iff(p, Iff(q, r))),
        ("p | q | r", (p | q) | r),
        ("~p & q ^ r | p -> q <-> r", Iff(Implies((((~p) & q) ^ r) | p, q), r)),
        ("p <-> q -> r | p ^ q & ~r", Iff(p, Implies(q, r | (p ^ (q & (~r)))))),
        ("not(p)and((q))", ~p & q),
        ("\ufeff# one\rp % two\r\n& /* three\n */\u00a0q // four", p & q),
        ('"p" & "# q"', p & Atom("# q")),
        (r'"\"\\\n\x41\u00e9\U0001F600"', Atom('"\\\nAé😀')),
        ("cafe\u0301", Atom("café")),
    ],
)
def test_readings(text, formula):
    assert parse(text) == formula


@pytest.mark.parametrize(
    "name",
    [
        "notp",
        "order",
        "android",
        "true_",
        "or1",
        "_",
        "p'",
        "x₁",
        "falſe",
        "αβ",
        "дождь",
        "雨が降る",
        "बारिश",
        "ฝนตก",
        "மழை",
        "مطر",
        "می\u200cبارد",
        "גֶּשֶׁם",
        "비",
    ],
)
def test_names_in_any_script_need_no_quotes(name):
    name = unicodedata.normalize("NFC", name)
    assert parse(f"¬{name}∧p") == ~Atom(name) & p
    assert str(Atom(name)) == name


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1, column 1: expected a name, a constant, '~' or '(', but found the end"),
        ("p &\n\n", "line 1, column 4: expected a name, a constant, '~' or '(', but found the end"),
        (
            "p &\r\n  | q",
            "line 2, column 3: expected a name, a constant, '~' or '(', but found '|'",
        ),
        ("p\rq", "line 2, column 1: expected an operator or the end, but found 'q'"),
        ("\ufeffp)", "line 1, column 2: expected an operator or the end, but found ')'"),
        ("(p) $", "line 1, column 5: expected an operator or the end, but found '$'"),
        ("~((p) $", "column 7: expected an operator, or ')' to close the '(' at line 1, column 2"),
        ("p – q", "column 3: expected a name or an operator, but found '–' (en dash)"),
        ("p | 2", "column 5: expected a name, but found '2'"),
        ('p | "q\n"', "line 1, column 5: expected a closing '\"'"),
        (r'p | "a\q"', "column 7: expected an escape"),
        (r'"\Uffffffff"', "column 2: expected an escape"),
        ("p /* q", "column 3: expected a '*/'"),
    ],
)
def test_errors_give_the_place_and_what_was_expected(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse(text)


def test_only_text_is_parsed():
    with pytest.raises(InputError, match="must be a str"):
        parse(b"p")


def test_parsing_obeys_the_time_limit():
    with limits(timeout=0), pytest.raises(TimeLimitError):
        parse("(" * 10_000)


@settings(max_examples=1500)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_formula_or_a_typed_error(text):
    check_outcome(text)


@settings(max_examples=500)
@given(formulas(), st.integers(0, 200), st.integers(0, 2), st.sampled_from(["", *PIECES]))
def test_a_damaged_formula_gives_a_formula_or_a_typed_error(formula, place, cut, piece):
    text = str(formula)
    place %= len(text)
    check_outcome(text[:place] + piece + text[place + cut :])


def check_outcome(text):
    try:
        formula = parse(text)
    except InputError as error:
        message = str(error)
    else:
        assert parse(str(formula)) == formula
        return
    assert re.fullmatch(r"line \d+, column \d+: expected .*", message)
    assert message.isprintable()


@given(formulas())
def test_printing_round_trips_with_no_bracket_to_spare(formula):
    text = str(formula)
    assert parse(text) == formula
    opened = []
    for i, character in enumerate(text):
        if character == "(":
            opened.append(i)
        elif character == ")":
            start = opened.pop()
            assert parse(text[:start] + text[start + 1 : i] + text[i + 1 :]) != formula


@settings(max_examples=500)
@given(
    st.text(st.characters(), max_size=4)
    | st.lists(st.sampled_from(PIECES), max_size=3).map("".join)
)
@example("\ud83d\ude00")
@example("e\u0301")
@example("XoR")
def test_any_name_round_trips_on_one_line(name):
    formula = ~Atom(name) & p
    assert parse(str(formula)) == formula
    assert len(str(formula).encode().decode().splitlines()) == 1


@given(formulas())
def test_repr_is_python(formula):
    scope = {"parse": parse, "Atom": Atom, "TRUE": TRUE, "FALSE": FALSE}
    assert eval(repr(formula), scope) == formula
