from trisat import ClauseList


def test_the_constructor_puts_clauses_in_form():
    assert ClauseList([[1], []]).has_empty_clause
    assert list(ClauseList([[2, 1], [-1, 3]]).eliminate(1).clauses()) == [(2, 3)]
