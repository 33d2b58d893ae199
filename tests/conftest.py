import ctypes
import importlib.util
import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from certificates.limits import VARIABLE
from verify.cli import main

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=1000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

if importlib.util.find_spec("ppl"):
    # Loading pplpy 0.9 leaves the processor rounding upwards, which its exact polyhedra do not need.
    importlib.import_module("ppl")
    ctypes.CDLL(None).fesetround(0)


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def polycert(capsys, monkeypatch):
    """Run the command line in this process: `polycert("hull", path, "--json").json`."""

    def run(*arguments):
        monkeypatch.setenv(VARIABLE, "")
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def local_cluster():
    """Two Dask worker processes on loopback."""
    distributed = pytest.importorskip("distributed")
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster
