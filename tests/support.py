"""Helpers that tests of every package share."""

import copy
import os
import shutil
from pathlib import Path

import pytest

from certificates import Certificate, Rejected, check

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("POLYCERT_DATA", ROOT.parent / "shared" / "data"))


def data_path(relative_path):
    """A third-party file. The test is skipped without it."""
    if not (DATA / relative_path).exists():
        pytest.skip(f"needs {relative_path} in the folder that POLYCERT_DATA names")
    return DATA / relative_path


def program(name):
    """The path of a peer program. The test is skipped without it."""
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def forged(certificate, change):
    """A copy of the certificate after `change(statement, proof)` has edited it in place."""
    statement, proof = copy.deepcopy((certificate.statement, certificate.proof))
    change(statement, proof)
    return Certificate(certificate.kind, statement, proof)


def stating(**fields):
    """The change that sets these fields of a statement."""
    return lambda statement, _: statement.update(fields)


def assert_rejected(certificate, change, message):
    """The certificate is accepted, and its forgery is rejected by the rule whose text matches `message`."""
    check(certificate)
    with pytest.raises(Rejected, match=message):
        check(forged(certificate, change))
