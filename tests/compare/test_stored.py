"""The records that a release wrote must open in every later one. Never write these files anew."""

import csv
import json
from pathlib import Path

from trisat.compare._report import folder
from trisat.compare._verdicts import grouped, rank

STORED = Path(__file__).parent / "stored"


def stored():
    return json.loads((STORED / "version-1.json").read_text(encoding="utf-8"))


def rows(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_version_1_opens_whole_and_gives_its_report_again(tmp_path):
    whole = stored()
    assert whole["format_version"] == 1
    assert [record["outcome"] for record in whole["records"]] == ["ok", "ok", "timeout", "timeout"]
    folder.save_all(tmp_path, whole["records"], whole["setting"])
    assert json.loads((tmp_path / "results.json").read_text(encoding="utf-8")) == whole
    assert rows(tmp_path / "results.csv") == rows(STORED / "version-1.csv")
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    for text in ("queens/4", "pigeonhole/12", "trail/counters", whole["setting"]["date"]):
        assert text in report


def test_version_1_is_ranked_as_it_was():
    records = stored()["records"]
    for rivals in grouped(records, "problem").values():
        rank(rivals)
    assert records == stored()["records"]
