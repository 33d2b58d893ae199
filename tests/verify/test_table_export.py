"""`polycert tables --export`."""

import csv
import shutil

import pytest

from facets.cuts.tables import load_table, table_path


@pytest.mark.parametrize("polytope", ["nonempty-cut", "nontrivial-cut"])
@pytest.mark.parametrize("n", [3, 5])
def test_an_exported_csv_is_the_same_table(polycert, tmp_path, polytope, n):
    run = polycert("tables", polytope, "--nodes", n, "--export", table_path(polytope, n, tmp_path))
    assert run.status == 0
    assert load_table(polytope, n, folder=tmp_path) == load_table(polytope, n)


def test_all_tables_share_a_file_and_nothing_is_computed(polycert, tmp_path, monkeypatch):
    monkeypatch.delattr("verify.commands.tables.hull")
    assert len(polycert("tables", "--export", tmp_path / "all.csv", "--json").json["tables"]) == 12
    rows = list(csv.DictReader((tmp_path / "all.csv").read_text().splitlines()))
    assert (
        sum(int(row["class_size"]) for row in rows if "nonempty-cut polytope on 6" in row["table"]) == 121467
    )
    for name, opening in (("all.tex", r"\begin{longtable}"), ("all.md", "### ")):
        polycert("tables", "--nodes", 4, "--export", tmp_path / name)
        assert (tmp_path / name).read_text().count(opening) == 3


def test_refusals(polycert, tmp_path):
    stored = shutil.copy(table_path("cut", 3), tmp_path)
    for arguments, message in (
        (["--export", tmp_path / "t.pdf"], ".tex, .csv or .md"),
        (["--export", tmp_path / "t.md", "--check"], "leave out --check"),
        (["--export", stored, "--folder", tmp_path], "would be overwritten"),
        (["--export", tmp_path / "t.md", "--folder", tmp_path], "cannot be read"),
    ):
        run = polycert("tables", *arguments)
        assert (run.status, message in run.err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["cut-3.csv"]
