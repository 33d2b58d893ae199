"""`polycert verify` on users' files: verdicts, isolation, output files, pytest and the tutorial."""

import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from textwrap import dedent
from xml.etree import ElementTree

import pytest

from tests.support import ROOT

HEADER = """
import os, time
from certificates import Certificate
from facets import Generators, certify_facet
from verify import Finding, Undecided, claim
SQUARE = Generators([(0, 0), (0, 1), (1, 0), (1, 1)])
"""

MIXED = '''
print("loading")

@claim("holds", source="Us, Lemma <1>", cases=range(1, 4))
def test_holds(n):
    """Multiples of a facet are facets."""
    print("noise")
    return certify_facet(SQUARE, f"{n} x1 <= {n}")

@claim("misprint", cases=range(5), expect="refuted", corrected_by="holds")
def same_name(n):
    return n < 2

@claim("wrong", cases=[(1, 0), (1, 1)])
def same_name(a, b):
    return certify_facet(SQUARE, f"{a} x1 + {b} x2 <= 1")

@claim("raises")
def raises():
    raise ValueError("bad \\x00 <value>")

@claim("hangs", cases=range(5), time_limit=2)
def hangs(n):
    while n == 3:
        pass
    return certify_facet(SQUARE, "x1 <= 1")

@claim("lacks-data")
def lacks_data():
    raise Undecided("no data")

@claim("forged")
def forged():
    honest = certify_facet(SQUARE, "x1 + x2 <= 2")
    return Certificate("facet", honest.statement, honest.proof)
'''

CRASH = """
@claim("crashes")
def crashes():
    os._exit(7)

for power in (2, 3):
    claim(f"power-{power}", cases=range(3))(lambda n, power=power: n**power >= n)
"""


def write(folder, body, name="my_claims.py"):
    (folder / name).write_text(HEADER + dedent(body))
    return folder / name


def by_id(run):
    return {claim["id"]: claim for claim in run.json["claims"]}


def test_no_claim_stops_another(polycert, tmp_path):
    out, junit = tmp_path / "out", tmp_path / "junit.xml"
    run = polycert(
        "verify", write(tmp_path, MIXED + CRASH), "--json", "--out", out, "--junit", junit, "--jobs", 2
    )
    claims = by_id(run)
    assert run.status == 1
    assert [(id, c["status"], c["evidence"], c["as_recorded"]) for id, c in claims.items()] == [
        ("holds", "confirmed", "certified", True),
        ("misprint", "refuted", "exhaustive", True),
        ("wrong", "refuted", "certified", False),
        ("raises", "undecided", None, False),
        ("hangs", "undecided", "certified", False),
        ("lacks-data", "undecided", None, True),
        ("forged", "undecided", None, False),
        ("crashes", "undecided", None, False),
        ("power-2", "confirmed", "exhaustive", True),
        ("power-3", "confirmed", "exhaustive", True),
    ]
    assert claims["misprint"]["notes"] == ["n = 2: fails"]
    assert claims["wrong"]["notes"][0].startswith("a = 1, b = 1: ")
    assert claims["raises"]["error"].startswith("ValueError at line 26: bad")
    assert (claims["hangs"]["tested"], claims["hangs"]["error"]) == (
        "n = 0 to 2",
        "n = 3: out of time after 2 s",
    )
    assert "the checker rejected" in claims["forged"]["error"]
    assert claims["crashes"]["error"] == "its process ended with status 7"
    stored = sorted(path for claim in claims.values() for path in claim["certificates"])
    assert stored == sorted(map(str, out.rglob("*.json"))) and len(stored) == 8
    assert polycert("check", out, "--json").json["accepted"] == 8
    assert "Lemma &lt;1&gt;" in (out / "index.html").read_text(encoding="utf-8")
    [suite] = ElementTree.parse(junit).getroot()
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped")] == ["10", "1", "4", "1"]
    assert [case.get("name") for case in suite if case.find("failure") is not None] == ["wrong"]


@pytest.mark.parametrize(
    ("ids", "status"), [(["holds", "misprint", "lacks-data"], 0), (["hangs", "holds"], 3)]
)
def test_ids_narrow_a_file_and_set_the_exit_status(polycert, tmp_path, ids, status):
    run = polycert("verify", write(tmp_path, MIXED), *ids, "--json", "--time-limit", 1 if status else 60)
    assert (run.status, list(by_id(run))) == (status, ids)


def test_the_same_file_runs_under_pytest(tmp_path):
    command = [sys.executable, "-m", "pytest", write(tmp_path, MIXED), "--junitxml", "r.xml"]
    subprocess.run(command, cwd=tmp_path, capture_output=True)
    cases = ElementTree.parse(tmp_path / "r.xml").iter("testcase")
    assert {case.get("name"): [child.tag for child in case] for case in cases} == {
        "holds": [],
        "misprint": [],
        "lacks-data": ["skipped"],
        **{name: ["failure"] for name in ("wrong", "raises", "hangs", "forged")},
    }


def test_a_rerun_replaces_its_own_certificates_and_nothing_else(polycert, tmp_path):
    body = '@claim("c", cases=[1], full_cases=[1, 2])\ndef c(n): return certify_facet(SQUARE, f"x{n} <= 1")'
    file, folder = write(tmp_path, body), tmp_path / "certificates" / "c"
    polycert("verify", file, "--out", tmp_path, "--full")
    first = (folder / "001-facet.json").read_bytes()
    assert (folder / "002-facet.json").exists()
    (folder / "mine.json").write_bytes(first)
    assert polycert("verify", file, "--out", tmp_path).status == 0
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {
        "001-facet.json": first,
        "mine.json": first,
    }


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("x = (", "my_claims.py, line 7: the file cannot be loaded. SyntaxError"),
        ("\n1 / 0", "my_claims.py, line 8: the file cannot be loaded. ZeroDivisionError"),
        ("@claim\ndef f(): return True", "is not a claim id"),
        ('@claim("../up")\ndef f(): return True', "is not a claim id"),
        ('@claim("a", time_limit=-1)\ndef f(): return True', "positive number of seconds"),
        ('claim("a")(lambda: True)\nclaim("A")(lambda: True)', "the id A is already used"),
        ("", "it has no claim"),
    ],
)
def test_a_bad_file_gets_its_place_and_cause(polycert, tmp_path, body, message):
    run = polycert("verify", write(tmp_path, body))
    assert run.status == 2 and message in run.err


def test_a_claim_with_only_long_cases_waits_for_full(polycert, tmp_path):
    file = write(tmp_path, 'claim("a")(lambda: True)\nclaim("b", cases=[], full_cases=[1])(lambda n: True)')
    run = polycert("verify", file, "--json")
    assert (list(by_id(run)), run.json["facts"]) == (["a"], ["Only --full runs b."])
    assert by_id(polycert("verify", file, "--json", "--full"))["b"]["status"] == "confirmed"


def test_an_unknown_target_gets_a_suggestion(polycert):
    run = polycert("verify", "sequncing")
    assert run.status == 2 and "Did you mean sequencing" in run.err
    assert "cannot be read" in polycert("verify", "absent.py").err


def test_what_decides_nothing_is_never_confirmed(polycert, tmp_path):
    body = """
    for k, value in enumerate([None, [], "yes", 1, Finding("no"), Certificate("lp", {}, {})]):
        claim(f"vague-{k}")(lambda value=value: value)
    claim("boastful", evidence="certified")(lambda: True)
    """
    claims = by_id(polycert("verify", write(tmp_path, body), "--json"))
    assert [(claim["status"], claim["error"][:9]) for claim in claims.values()] == [
        ("undecided", "TypeError")
    ] * 7


def test_an_interrupt_keeps_what_was_decided(tmp_path):
    body = """
    claim("first")(lambda: certify_facet(SQUARE, "x1 <= 1"))
    claim("second")(lambda: open("started", "w").close() or time.sleep(600))
    claim("third")(lambda: True)
    """
    command = [sys.executable, "-m", "verify", "verify", write(tmp_path, body), "--json", "--out", "out"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        while process.poll() is None and not (tmp_path / "started").exists():
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        claims = json.loads(process.communicate(timeout=120)[0])["claims"]
    assert process.returncode == 3
    assert [claim["error"] for claim in claims] == [None, "interrupted", "interrupted"]
    assert (tmp_path / claims[0]["certificates"][0]).exists()


def test_a_cluster_gives_the_same_verdicts(polycert, tmp_path, local_cluster):
    def verdicts(*options):
        run = polycert("verify", write(tmp_path, MIXED + CRASH), "--json", *options)
        return [claim | {"seconds": 0} for claim in run.json["claims"]]

    assert verdicts("--scheduler", local_cluster.scheduler_address) == verdicts()


def test_the_tutorial(polycert, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "examples" / "tsp_claims.py", tmp_path)
    run = polycert("verify", "tsp_claims.py", "--out", "out", "--json")
    assert run.status == 0 and {claim["evidence"] for claim in run.json["claims"]} == {"certified"}
    assert by_id(run)["tsp-subtours-suffice"]["notes"][0].startswith("n = 6: 100 facets in 4 classes")
    shutil.copytree(ROOT / "certificates", "checker/certificates")
    alone = subprocess.run([sys.executable, "-S", "-m", "certificates", "../out"], cwd="checker")
    assert alone.returncode == 0
    printed = subprocess.run(
        [sys.executable, "tsp_claims.py"], capture_output=True, text=True, check=True
    ).stdout
    assert printed in (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    assert "longtable" in Path("tsp-6.tex").read_text(encoding="utf-8")
