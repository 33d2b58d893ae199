import pytest

from facets import InputError
from tests.support import ROOT
from verify.dominance import Graph, read_graph

PATH = Graph([(1, 2), (2, 3)])
WEIGHTED = Graph([(1, 2, "1/2"), (2, 3, -4)])


def read(tmp_path, text, name="graph.txt", **options):
    (tmp_path / name).write_bytes(text.encode())
    return read_graph(tmp_path / name, **options)


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        ("c a path\np edge 3 2\ne 1 2\ne 2 3\n", PATH),
        ("\ufeffp col 3 2\r\ne 1 2\r\n\r\ne 3 2", PATH),
        ("p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH),
        ("p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH),
        ("p edge 3 2\ne 1 2 0.5\ne 2 3 -4\n", WEIGHTED),
        ("p edge 3 1\nn 3 7\ne 1 2\n", Graph([(1, 2)], nodes=[1, 2, 3], node_weights=[1, 1, 7])),
        ("# a path\n1 2\n2\t3 % the end\n", PATH),
        ("1,2\n2,3\n", PATH),
        ("1 2 1/2\n2 3 -4\n", WEIGHTED),
        ("3 2\n1 2 0.5\n2 3 -4\n", WEIGHTED),
        ("source,target,weight\n1,2,0.5\n2,3,-4\n", WEIGHTED),
        ("Oslo Bergen\nBodø\n", Graph([("Oslo", "Bergen")], nodes=["Oslo", "Bergen", "Bodø"])),
    ],
)
def test_formats(tmp_path, text, graph):
    assert read(tmp_path, text) == graph


def test_a_first_line_that_could_be_counts_or_an_edge(tmp_path):
    text = "4 2\n1 2\n2 3\n"
    with pytest.raises(InputError, match="line 1: this could be an edge"):
        read(tmp_path, text)
    assert len(read(tmp_path, text, counts=True).edges) == 2
    assert len(read(tmp_path, text, counts=False).edges) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no node"),
        ("1 2\n3 3\n", "line 2: node .3. has a loop"),
        ("p edge 2 1\ne 2 2\n", "line 2: node .2. has a loop"),
        ("source,target\na,a\n", "line 2: node .a. has a loop"),
        ("a b\na b\n", "line 2: this edge is also at"),
        ("a b 1\nb a 2\n", "line 2: this edge is also at"),
        ("a b 1\nb c\n", "lacks a weight"),
        ("a b c d\n", "has 4 entries"),
        ("a b heavy\n", "line 1"),
        ("a b 1,500\n", "line 1"),
        ("p edge 3 2\ne 1 2\n", "is truncated"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "has too many"),
        ("p edge 2 1\ne 1 3\n", "not a node from 1 to 2"),
        ("p edge 2 0\nn 1 1\nn 1 2\n", "already has a weight"),
        ("p edge 2 0\nx 1 2\n", "line 2: expected"),
        ("p cnf 2 1\n1 -2 0\n", "p edge NODES EDGES"),
        ("e 1 2\ne 2 3\n", "without its line"),
        ("p edge 999999999999 0\n", "over the limit"),
    ],
)
def test_bad_files(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_the_example():
    graph = read_graph(ROOT / "examples" / "network.col")
    assert (len(graph.nodes), len(graph.edges), sum(graph.node_weights)) == (7, 10, 31)
