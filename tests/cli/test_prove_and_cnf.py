import gzip
import io
import json
import sys

import pytest

from trisat import count, read_dimacs
from trisat._cli import main

from support.formulas import pairs, pigeonhole

FALLACY = "# naïve\n(pluie_été -> wet) & wet\n  -> pluie_été\n"
REFUTATION = "not valid\npluie_été = false\nwet = true\n"


@pytest.fixture
def trisat(capsys, monkeypatch, tmp_path):
    """Run a command in a scratch folder, and give its exit code, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin), "utf-8"))
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        return stop.value.code, *capsys.readouterr()

    return run


def test_verdicts(trisat):
    assert trisat("prove", "p -> q -> p") == (0, "valid\n", "")
    assert trisat("prove", "p -> q -> p", "-a", "dpll", "-s", "list") == (0, "valid\n", "")
    assert trisat("prove", "false") == (10, "not valid\n", "")
    assert trisat("prove", r'p -> "a\nb"') == (10, 'not valid\np = true\n"a\\nb" = false\n', "")


def test_other_notations(trisat):
    assert trisat("prove", "--", "-a | a") == (0, "valid\n", "")
    refutation = "not valid\nx[1,2] = true\nm.a = false\n"
    assert trisat("prove", "Implies(x[1, 2], m.a)") == (10, refutation, "")


def test_the_name_of_a_missing_file_is_no_atom_in_silence(trisat):
    assert "to read a file, use --file" in trisat("prove", "missing.txt")[2]
    assert trisat("prove", "(m.a)") == (10, "not valid\nm.a = false\n", "")


def test_json(trisat):
    code, out, _ = trisat("prove", "p -> q", "--json", "-a", "trail", "-s", "watched")
    answer = json.loads(out)
    assert {"decisions", "propagations", "conflicts", "seconds"} <= answer.pop("stats").keys()
    assert code == 10
    assert answer == {
        "valid": False,
        "counterexample": {"p": True, "q": False},
        "status": "SAT",
        "algorithm": "trail",
        "structure": "watched",
    }


@pytest.mark.parametrize("timeout", ["0", "0.3"])
def test_a_timeout_is_neither_verdict(trisat, timeout):
    arguments = "prove", str(~pigeonhole(12)), "-a", "backjump", "--timeout", timeout
    code, out, err = trisat(*arguments)
    assert (code, out) == (3, "unknown\n")
    assert "time limit" in err
    answer = json.loads(trisat(*arguments, "--json")[1])
    assert (answer["valid"], answer["status"]) == (None, "UNKNOWN")


@pytest.mark.parametrize(
    "data",
    [
        FALLACY.encode(),
        FALLACY.encode("utf-8-sig"),
        FALLACY.replace("\n", "\r\n").encode("utf-16"),
        FALLACY.replace("\n", "\r").encode() + b"\x1a",
        FALLACY.replace("é", "e\u0301", 1).replace(" ", "\u00a0").encode(),
        gzip.compress(FALLACY.encode(), mtime=0),
    ],
    ids=["plain", "bom", "utf16", "cr", "decomposed", "gzip"],
)
def test_files_and_stdin_as_people_save_them(trisat, tmp_path, data):
    (tmp_path / "f.txt").write_bytes(data)
    assert trisat("prove", "--file", "f.txt") == (10, REFUTATION, "")
    for arguments in ([], ["-"], ["--file", "-"]):
        assert trisat("prove", *arguments, stdin=data) == (10, REFUTATION, "")


def test_a_code_page_is_never_guessed_in_silence(trisat):
    code, out, err = trisat("prove", stdin=FALLACY.encode("cp1252"))
    assert (code, out) == (10, REFUTATION)
    assert "read as Windows-1252" in err
    assert trisat("prove", stdin=b"# na\xefve\n" + "p ∨ ¬p".encode()) == (0, "valid\n", "")
    code, out, err = trisat("prove", stdin=b'"\x81" -> "\x8d"')
    assert (code, out) == (1, "")
    assert "save it as UTF-8" in err


@pytest.mark.parametrize("command", ["prove", "cnf"])
@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["p &"], 1, "line 1, column 4: expected a name"),
        ([], 1, "line 1, column 1: expected a name"),
        (["--file", "bad.txt"], 1, "bad.txt, line 2, column 1: expected an operator"),
        (["--file", "missing.txt"], 1, "missing.txt"),
        (["--file", "bad.txt", "--max-size", "0"], 1, "size limit"),
        (["bad.txt"], 1, "use --file"),
        (["p", "--file", "bad.txt"], 2, "not both"),
    ],
)
def test_bad_input(trisat, tmp_path, command, arguments, code, message):
    (tmp_path / "bad.txt").write_text("p\nq\n")
    outcome = trisat(command, *arguments)
    assert outcome[:2] == (code, "")
    assert message in outcome[2]


def test_cnf_names_its_variables(trisat):
    assert trisat("cnf", stdin=b'p | q & "1 0"')[1].splitlines() == [
        *["c atom 1 p", "c atom 2 q", 'c atom 3 "1 0"', "c fresh 4 p_1"],
        *["p cnf 4 4", "1 4 0", "-4 2 0", "-4 3 0", "4 -2 -3 0"],
    ]


@pytest.mark.parametrize("style", ["plain", "optimised", "optimized", "polarity", "equivalent"])
def test_every_style_of_file_has_the_formulas_count(trisat, style):
    formula = "(a & b | c & d) & (e | ~e)"
    assert trisat("cnf", formula, "--style", style, "-o", "f.cnf") == (0, "", "")
    cnf = read_dimacs("f.cnf")
    assert count(cnf, project=cnf.projection) == 14


def test_a_huge_equivalent_cnf_is_refused(trisat):
    code, out, err = trisat("cnf", str(pairs()), "--style", "equivalent")
    assert (code, out) == (1, "")
    assert "1,000,000 literals" in err


def test_cnf_keeps_its_input(trisat, tmp_path):
    (tmp_path / "f.txt").write_text("p")
    assert trisat("cnf", "--file", "f.txt", "-o", "f.txt")[0] == 2
    assert (tmp_path / "f.txt").read_text() == "p"
