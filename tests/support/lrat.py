"""A small, strict LRAT checker. It shares no code with trisat."""

from collections import defaultdict


class RejectedError(Exception):
    pass


def lemmas_of(proof, clauses):
    """The lemmas of the text `proof`, as sets, once each step has been checked."""
    live, holders, lemmas = {}, defaultdict(set), []

    def add(number, clause):
        live[number] = set(clause)
        for literal in clause:
            holders[literal].add(number)

    for number, clause in enumerate(clauses, 1):
        add(number, clause)
    newest = len(live)
    for line in proof.splitlines():
        step, *words = line.split()
        _demand(words[-1:] == ["0"], "a line does not end in 0")
        if words[0] == "d":
            for number in map(int, words[1:-1]):
                for literal in _clause(live, number):
                    holders[literal].remove(number)
                del live[number]
            continue
        numbers = [int(word) for word in words[:-1]]
        _demand(0 in numbers and int(step) > newest, f"step {step} is malformed")
        lemma, hints = numbers[: numbers.index(0)], numbers[numbers.index(0) + 1 :]
        _check(lemma, hints, live, holders)
        add(newest := int(step), lemma)
        lemmas.append(set(lemma))
    return lemmas


def refutes(proof, clauses, core=()):
    """Whether `proof` is sound, and ends in a clause that the literals of `core` make false."""
    try:
        lemmas = lemmas_of(proof, clauses)
    except RejectedError:
        return False
    return bool(lemmas) and lemmas[-1] <= {-literal for literal in core}


def _check(lemma, hints, live, holders):
    groups = [[]]
    for hint in hints:
        if hint < 0:
            groups.append([])
        groups[-1].append(hint)
    false = set(lemma)
    if _ends_in_conflict(false, groups[0], live):
        return
    _demand(lemma, "the hints end in no conflict")
    candidates = [-group[0] for group in groups[1:]]
    _demand(candidates == sorted(holders[-lemma[0]]), "the lemma is neither implied nor RAT")
    for candidate, *own in groups[1:]:
        resolvent = false | (live[-candidate] - {-lemma[0]})
        _demand(_ends_in_conflict(resolvent, own, live), "a resolvent is not implied")


def _ends_in_conflict(false, hints, live):
    """Each hint must be a new unit, and the last one false. The units are added to `false`."""
    if any(-literal in false for literal in false):
        return True
    for place, hint in enumerate(hints, 1):
        left = _clause(live, hint) - false
        if not left:
            _demand(place == len(hints), "there are hints after the conflict")
            return True
        unit, *others = left
        _demand(not others and -unit not in false, "a hint is not a new unit")
        false.add(-unit)
    return False


def _clause(live, number):
    _demand(number in live, f"there is no clause {number}")
    return live[number]


def _demand(holds, otherwise):
    if not holds:
        raise RejectedError(otherwise)
