import re
from pathlib import Path
from statistics import variance

import pytest

from trisat.compare._timing.significance import is_significant


@pytest.mark.parametrize(("size", "critical"), [(2, 4.303), (3, 2.776), (6, 2.228), (51, 1.984)])
def test_the_line_is_where_the_table_of_the_t_distribution_has_it(size, critical):
    sample = [float(value) for value in range(size)]
    error = (2 * variance(sample) / size) ** 0.5
    for t in (critical - 0.001, critical + 0.001, -critical - 0.001):
        shifted = [value + t * error for value in sample]
        assert is_significant(sample, shifted) == (abs(t) > critical)


def test_nothing_uses_a_private_part_of_pyperf():
    root = Path(__file__).parents[2]
    sources = [*root.glob("trisat/**/*.py"), *root.glob("perf/**/*.py")]
    assert sources
    assert [
        path for path in sources if re.search(rb"pyperf(\.| import )_", path.read_bytes())
    ] == []


def test_samples_without_noise():
    assert is_significant([1.0, 1.0], [2.0, 2.0])
    assert not is_significant([1.0, 1.0], [1.0, 1.0])
