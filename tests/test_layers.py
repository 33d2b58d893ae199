"""Imports go one way, and the checker stands alone."""

import ast
import sys

import pytest

from tests.support import ROOT


def nodes(package):
    for path in sorted((ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield f"{path.relative_to(ROOT)}:{getattr(node, 'lineno', 0)}", node


def imports(package):
    for place, node in nodes(package):
        if isinstance(node, ast.Import):
            yield from ((place, alias.name.split(".")[0]) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield place, node.module.split(".")[0]


def test_the_checker_imports_only_the_standard_library():
    assert [
        (place, name) for place, name in imports("certificates") if name not in sys.stdlib_module_names
    ] == []


def test_facets_does_not_import_verify():
    assert [place for place, name in imports("facets") if name == "verify"] == []


def test_the_checker_has_no_assert_no_float_and_no_true_division():
    def suspect(node):
        return (
            isinstance(node, ast.Assert)
            or (isinstance(node, ast.BinOp | ast.AugAssign) and isinstance(node.op, ast.Div))
            or (isinstance(node, ast.Constant) and isinstance(node.value, float))
            or (isinstance(node, ast.Name) and node.id == "float")
        )

    assert [place for place, node in nodes("certificates") if suspect(node)] == []


@pytest.mark.parametrize("package", ["certificates", "facets", "verify"])
def test_text_is_never_evaluated(package):
    def called(node):
        return getattr(node.func, "id", None) or getattr(node.func, "attr", None)

    banned = {"eval", "exec", "sympify", "parse_expr"}
    assert [
        place for place, node in nodes(package) if isinstance(node, ast.Call) and called(node) in banned
    ] == []
