"""The records that a release wrote must open in every later one. Never write these files anew."""

import csv
import json
from pathlib import Path

import pytest

from trisat import InputError
from trisat.compare._records import FORMAT_VERSION, load
from trisat.compare._report import folder
from trisat.compare._verdicts import grouped, rank

STORED = Path(__file__).parent / "stored"


VERSIONS = range(1, FORMAT_VERSION + 1)


def stored(version):
    return json.loads((STORED / f"version-{version}.json").read_text(encoding="utf-8"))


def rows(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def assert_kept(old_rows, new_rows):
    """Each column is in its old place, with its old value."""
    for old, new in zip(old_rows, new_rows, strict=True):
        assert int(new["format_version"]) == FORMAT_VERSION
        old["format_version"] = new["format_version"]
        assert list(new.items())[: len(old)] == list(old.items())


@pytest.mark.parametrize("version", VERSIONS)
def test_it_opens_whole_and_gives_its_report_again(version, tmp_path):
    whole = stored(version)
    assert whole["format_version"] == version
    assert [record["outcome"] for record in whole["records"]] == ["ok", "ok", "timeout", "timeout"]
    folder.save_all(tmp_path, *load(STORED / f"version-{version}.json"))
    records, setting = load(tmp_path / "results.json")
    assert setting == whole["setting"]
    assert_kept(whole["records"], records)
    assert_kept(rows(STORED / f"version-{version}.csv"), rows(tmp_path / "results.csv"))
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    for text in ("queens/4", "pigeonhole/12", "trail/counters", setting["date"]):
        assert text in report
    assert "interrupted" not in report


@pytest.mark.parametrize("version", VERSIONS)
def test_it_is_ranked_as_it_was(version):
    records = stored(version)["records"]
    for rivals in grouped(records, "problem").values():
        rank(rivals)
    assert records == stored(version)["records"]


def test_an_interrupted_run_of_version_1_is_known_by_its_missing_cell(tmp_path):
    whole = stored(1)
    whole["records"][-1]["outcome"] = "interrupted"
    (tmp_path / "old.json").write_text(json.dumps(whole))
    assert [record["interrupted"] for record in load(tmp_path / "old.json")[0]] == [True] * 4


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("[]", "does not hold"),
        ("{", "does not hold"),
        ('{"format_version": 99, "setting": {}, "records": []}', "version 99"),
    ],
)
def test_other_files_are_refused(text, complaint, tmp_path):
    (tmp_path / "other.json").write_text(text)
    with pytest.raises(InputError, match=complaint):
        load(tmp_path / "other.json")
