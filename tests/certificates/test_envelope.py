"""The file around a proof, the limits on it, and the checker's command line."""

import gzip
import json
import shutil
import subprocess
import sys
import tracemalloc
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certificates import Certificate, Rejected, check, check_file
from certificates.limits import VARIABLE
from certificates.polyhedra.statement import read_polyhedron
from certificates.rationals import rational_from_text, rational_to_text
from certificates.reading import Node
from facets import Generators, Inequality, certify_facet, save_certificate
from tests.support import ROOT

SEGMENT = certify_facet(Generators([(0,), (1,)]), "x1 <= 1")
GOOD = SEGMENT.to_bytes()


def replaced(old, new):
    assert old in GOOD
    return GOOD.replace(old, new, 1)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "line 1, column 1: not JSON"),
        (GOOD[:-9], "not JSON"),
        (GOOD + GOOD, "line 2, column 1: not JSON"),
        (b"\xff\xd8\xff\xe0 not text", "not JSON text"),
        (b"[]", "expected an object"),
        (replaced(b'"format":1', b'"format":2'), "version 2 is unknown"),
        (replaced(b'"format":1', b'"format":true'), "expected an integer"),
        (replaced(b'"format":1', b'"format":1.0'), "must be written as a rational"),
        (replaced(b'"format":1', b'"format":NaN'), "must be written as a rational"),
        (replaced(b'"format":1', b'"format":' + b"1" * 5000), "must be written as a rational"),
        (replaced(b'"format":1,', b""), "'format' is missing"),
        (replaced(b'"format":1', b'"format":1,"note":0'), "unknown field 'note'"),
        (replaced(b'"bound":"1"', b'"bound":"0","bound":"1"'), "'bound' appears twice"),
        (replaced(b'"kind":"facet"', b'"kind":"..errors"'), "kind: expected one of"),
        (replaced(b'"kind":"facet"', b'"kind":7'), "expected a string"),
        (b'{"format":1,"kind":"facet","statement":[],"proof":{}}', "must be objects"),
        (b'{"format":1,"kind":"facet","statement":{},"proof":[]}', "must be objects"),
        (b"[" * 100_000, "levels of nesting"),
        (gzip.compress(GOOD)[:-5], "gzip data is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_envelope_is_rejected(data, message):
    with pytest.raises(Rejected, match=message):
        check(Certificate.from_bytes(data))


@given(st.integers(0, len(GOOD)), st.integers(0, 4), st.binary(max_size=4))
def test_damage_gives_a_verdict_and_never_a_crash(start, length, noise):
    try:
        assert "defines a facet" in check(
            Certificate.from_bytes(GOOD[:start] + noise + GOOD[start + length :])
        )
    except Rejected as rejection:
        assert str(rejection)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_certificate_survives_an_editor(encoding):
    text = json.dumps(json.loads(GOOD), indent=2).replace("\n", "\r\n")
    assert Certificate.from_bytes(text.encode(encoding)).to_bytes() == GOOD


@given(st.fractions(), st.sampled_from([1, 10**5000 + 1]))
def test_rationals_round_trip(value, scale):
    assert rational_from_text(rational_to_text(value * scale)) == value * scale


@pytest.mark.parametrize(
    "text", ["", "+1", "-0", "01", "2/4", "3/1", "0/2", "1/0", "1/-2", "0.5", "1e3", "1\n", "٣"]
)
def test_a_rational_has_one_spelling(text):
    assert rational_from_text(text) is None


@pytest.mark.parametrize(
    ("value", "read", "message"),
    [
        (True, lambda node: node.index(2), "an index from 0 to 1"),
        (-1, lambda node: node.index(2), "an index from 0 to 1"),
        (2, lambda node: node.index(2), "an index from 0 to 1"),
        ([0, 0], lambda node: node.indices(2), "an index is repeated"),
        ([0], lambda node: node.indices(2, 2), "expected 2 entries"),
        ("ab", Node.items, "expected a list"),
        (-1, Node.count, "at least 0"),
        (1, Node.boolean, "true or false"),
        (1, Node.rational, "a rational in a string"),
        ("2/4", Node.rational, "in lowest terms"),
        (7, read_polyhedron, "expected an object"),
        ([""], Node.names, "a name is empty"),
        ("-1", lambda node: node.rational(0), "less than 0"),
        ("1/2", Node.integer, "not an integer"),
        ("1" * 100_001, Node.rational, "--limit digits=N"),
        (["a", "a"], Node.names, "a name is repeated"),
        (["a\naccepted b"], Node.names, "unprintable"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_each_value_is_validated(value, read, message):
    with pytest.raises(Rejected, match=f"^here.*{message}"):
        read(Node(value, "here"))


def test_numbers_past_pythons_own_limit_work(tmp_path):
    huge = Fraction(10**6000 + 1, 7)
    save_certificate(
        certify_facet(Generators([(0,), (huge,)]), Inequality([1], huge)), tmp_path / "c.json.gz"
    )
    assert rational_to_text(huge) in check_file(tmp_path / "c.json.gz")


def test_a_gzip_bomb_is_refused_in_little_memory(tmp_path):
    (tmp_path / "bomb.json.gz").write_bytes(gzip.compress(b" " * 2**24) * 256)
    tracemalloc.start()
    try:
        with pytest.raises(Rejected, match="--limit unpacked-bytes=N"):
            check_file(tmp_path / "bomb.json.gz")
        assert tracemalloc.get_traced_memory()[1] < 2**26
    finally:
        tracemalloc.stop()


def test_limits_can_be_changed(polycert, tmp_path, monkeypatch):
    (file := tmp_path / "c.json").write_bytes(GOOD)
    assert "--limit file-bytes=N" in polycert("check", file, "--limit", "file-bytes=10").err
    assert polycert("check", file, "--limit", "file-bytes=10", "--limit", "file-bytes=10000").status == 0
    for setting in ("bytes=10", "cells=-1"):
        assert polycert("check", file, "--limit", setting).status == 2
    monkeypatch.setenv(VARIABLE, "nesting=2")
    with pytest.raises(Rejected, match="nesting"):
        check_file(file)


def test_folders_are_searched_and_one_rejection_fails_the_run(polycert, tmp_path):
    save_certificate(SEGMENT, tmp_path / "deep" / "er" / "a.json.gz")
    (tmp_path / "notes.txt").write_text("not a certificate")
    assert polycert("check", tmp_path).out.endswith("1 accepted, 0 rejected\n")
    (tmp_path / "b.json").write_bytes(GOOD.replace(b'"bound":"1"', b'"bound":"2"'))
    run = polycert("check", tmp_path, "--json")
    assert (run.status, run.json["accepted"], run.json["rejected"]) == (1, 1, 1) and "b.json" in run.err


def test_links_to_folders_are_followed_once_and_names_stay_on_their_line(polycert, tmp_path):
    save_certificate(SEGMENT, tmp_path / "elsewhere" / "a\naccepted b.json")
    (tmp_path / "top").mkdir()
    (tmp_path / "top" / "link").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "top" / "cycle").symlink_to(tmp_path / "top")
    assert polycert("check", tmp_path / "top").out.splitlines()[1:] == ["1 accepted, 0 rejected"]


@pytest.mark.parametrize(("name", "status"), [("more", 2), ("b.json", 1)])
def test_a_link_that_leads_nowhere_fails_the_run(polycert, tmp_path, name, status):
    save_certificate(SEGMENT, tmp_path / "a.json")
    (tmp_path / name).symlink_to(tmp_path / "gone")
    run = polycert("check", tmp_path)
    assert run.status == status and name in run.err


def test_checking_nothing_is_an_error(polycert, tmp_path):
    assert [polycert("check", path).status for path in (tmp_path, tmp_path / "absent.json")] == [2, 2]


def test_the_checker_runs_alone(tmp_path):
    shutil.copytree(ROOT / "certificates", tmp_path / "certificates")
    command = [sys.executable, "-S", "-O", "-m", "certificates", ROOT / "tests" / "released"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, env={})
    assert run.returncode == 0 and run.stdout.endswith(" 0 rejected\n"), run.stderr
