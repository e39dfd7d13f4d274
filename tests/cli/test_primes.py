from support.command import dimacs, run

CLEAN = "p cnf 3 2\n1 -2 0\n2 3 0\n"


def test_implicants_are_minimal_and_not_merely_disjoint():
    text = dimacs([[-1, -2, 3], [-1, 4, 6], [1, 2, 5], [1, 2, -3]])
    done = run("primes", "-", stdin=text)
    assert (done.code, len(done.values()), done.lines("c implicants")) == (0, 10, ["10"])
    assert [2, 3, 4] in done.values()
    assert [-2, -3, 5, 6] in done.values()
    answer = run("primes", "-", "--limit", 3, "--json", stdin=text).json()
    assert (len(answer["implicants"]), answer["count"], answer["complete"]) == (3, 3, False)


def test_implicates():
    done = run("primes", "-", "--implicates", stdin=CLEAN)
    assert done == (0, "p cnf 3 3\n1 -2 0\n1 3 0\n2 3 0\n", "")
    answer = run("primes", "-", "--implicates", "--json", stdin=CLEAN).json()
    assert (answer["status"], answer["implicates"]) == ("SAT", [[1, -2], [1, 3], [2, 3]])


def test_true_and_false():
    for text, status, implicants, implicates in [
        ("p cnf 1 0\n", "SAT", [[]], []),
        ("p cnf 1 2\n1 0\n-1 0\n", "UNSAT", [], [[]]),
    ]:
        for key, primes in (("implicants", implicants), ("implicates", implicates)):
            answer = run("primes", "-", f"--{key}", "--json", stdin=text).json()
            assert (answer["status"], answer[key]) == (status, primes)


def test_a_limit_fails_the_command():
    done = run("primes", "-", "--timeout", 0, stdin=CLEAN)
    assert (done.code, done.lines("s")) == (3, ["UNKNOWN"])
    assert run("primes", "-", "--implicates", "--timeout", 0, stdin=CLEAN)[:2] == (3, "")
