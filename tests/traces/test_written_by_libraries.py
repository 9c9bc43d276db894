"""One instance, written afresh in the text forms of pandas, numpy, scipy, networkx and igraph.

A form is read as that instance, or is refused. The instance is in the order of its vertices, which
is how the graph libraries write it.
"""

import json
import pprint

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from reading import arrivals, refusal

PAIRS = [(0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (4, 5), (5, 6), (7, 8)]
ARRAY = np.array(PAIRS)
FRAME = pd.DataFrame(PAIRS, columns=["source", "target"])
GRAPH = nx.Graph(PAIRS)
WEIGHTED = nx.Graph([(u, v, {"weight": 0.5 + u}) for u, v in PAIRS])
IGRAPH = igraph.Graph(PAIRS)
UPPER = scipy.sparse.coo_array((np.ones(len(PAIRS)), ARRAY.T), shape=(9, 9))
INCIDENCE = nx.incidence_matrix(GRAPH).T.tocsr()
BIPARTITE = nx.Graph()
BIPARTITE.add_nodes_from(range(9), bipartite=1)
BIPARTITE.add_nodes_from((f"j{step}" for step in range(len(PAIRS))), bipartite=0)
BIPARTITE.add_edges_from((f"j{step}", v) for step, pair in enumerate(PAIRS) for v in pair)
KINDS = {
    "list": list,
    "tuple": tuple,
    "set": set,
    "frozenset": frozenset,
    "array": np.array,
    "floats": lambda pair: np.array(pair, float),
    "scalars": lambda pair: list(np.array(pair)),
    "keys": lambda pair: dict.fromkeys(pair).keys(),
}


def text(content):
    return lambda path: path.write_text(content, encoding="utf-8")


def lists(kind):
    return pd.DataFrame({"step": range(len(PAIRS)), "neighbors": list(map(kind, PAIRS))})


def matrix_market(matrix, **options):
    def save(path):
        with path.open("wb") as stream:
            scipy.io.mmwrite(stream, matrix, **options)

    return save


def by_networkx(name, graph=GRAPH, **options):
    return lambda path: getattr(nx, f"write_{name}")(graph, path, **options)


def by_igraph(form):
    return lambda path: IGRAPH.write(str(path), format=form, **BARE.get(form, {}))


BARE = {
    "ncol": {"names": None, "weights": None},
    "lgl": {"names": None, "weights": None},
    "leda": {"names": None, "weights": None},
    "dimacs": {"source": 0, "target": 8, "capacity": [1] * len(PAIRS)},
}
READ = {
    **{
        f"to_csv {sep!r} {index} {quoting}": text(
            FRAME.to_csv(sep=sep, index=index, quoting=quoting)
        )
        for sep in ",;\t|"
        for index in (True, False)
        for quoting in (0, 1)
    },
    **{
        f"to_json {orient}": text(FRAME.to_json(orient=orient))
        for orient in ("records", "columns", "index", "split", "table", "values")
    },
    **{
        f"to_dict {orient} {dump.__name__}": text(dump(FRAME.to_dict(orient)))
        for orient in ("dict", "list", "records", "index", "split")
        for dump in (json.dumps, repr, pprint.pformat)
    },
    **{
        f"to_markdown {form}": text(FRAME.to_markdown(index=False, tablefmt=form))
        for form in ("pipe", "github", "simple", "plain", "rst", "psql", "grid")
    },
    "to_string": text(FRAME.to_string()),
    **{f"{name} cells": text(lists(kind).to_csv()) for name, kind in KINDS.items()},
    **{f"{name} in tabs": text(lists(kind).to_csv(sep="\t")) for name, kind in KINDS.items()},
    **{
        f"{name} lines": text("\n".join(repr(kind(pair)) for pair in PAIRS))
        for name, kind in KINDS.items()
    },
    "lists to_string": text(lists(list).to_string()),
    "lists by column": text(json.dumps(lists(list).to_dict("list"))),
    "savetxt": lambda path: np.savetxt(path, ARRAY),
    "savetxt %d": lambda path: np.savetxt(path, ARRAY, "%d", ",", header="u,v"),
    "str of an array": text(str(ARRAY)),
    "repr of an array": text(repr(ARRAY.astype("float32"))),
    "mmwrite symmetric": matrix_market(UPPER + UPPER.T, symmetry="symmetric"),
    "mmwrite pattern": matrix_market(UPPER + UPPER.T, symmetry="symmetric", field="pattern"),
    "mmwrite incidence": matrix_market(INCIDENCE),
    "edgelist": by_networkx("edgelist"),
    "edgelist with attributes": by_networkx("edgelist", WEIGHTED, delimiter=","),
    "weighted_edgelist": by_networkx("weighted_edgelist", WEIGHTED),
    "printed edges": text(repr(WEIGHTED.edges(data=True))),
    "printed bare edges": text(repr(GRAPH.edges(data=True))),
    "node_link_data": text(json.dumps(nx.node_link_data(WEIGHTED, edges="edges"))),
    "cytoscape_data": text(json.dumps(nx.cytoscape_data(GRAPH))),
    **{f"igraph {form}": by_igraph(form) for form in ("edgelist", "ncol", "dimacs")},
    "igraph frame": text(IGRAPH.get_edge_dataframe().to_csv()),
}
SETTLED = {
    "mmwrite general": (matrix_market(UPPER + UPPER.T, symmetry="general"), {"once": True}),
    "both ways": (by_networkx("edgelist", GRAPH.to_directed()), {"once": True}),
    "bipartite": (
        text(json.dumps(nx.node_link_data(BIPARTITE, edges="edges"))),
        {"layout": "edges"},
    ),
    "no header": (text(FRAME.to_csv(header=False)), {"columns": "2,3"}),
}
NOT_READ = {
    "to_html": text(FRAME.to_html()),
    "to_latex": text(FRAME.to_latex()),
    "to_xml": text(FRAME.to_xml(parser="etree")),
    "a frame cut short": text(FRAME.to_string(max_rows=4)),
    "an array cut short": text(np.array2string(ARRAY, threshold=4, edgeitems=2)),
    "transposed": lambda path: np.savetxt(path, ARRAY.T, "%d"),
    "tofile": lambda path: ARRAY.tofile(path, sep=","),
    "adjacency frame": text(nx.to_pandas_adjacency(GRAPH).to_csv()),
    "adjacency array": lambda path: np.savetxt(path, nx.to_numpy_array(WEIGHTED)),
    "incidence lists": text(json.dumps(INCIDENCE.toarray().tolist())),
    "mmwrite dense": matrix_market(UPPER.toarray()),
    "hb_write": lambda path: scipy.io.hb_write(str(path), UPPER.tocsc()),
    "a printed sparse matrix": text(str(UPPER)),
    **{
        name: by_networkx(name)
        for name in "adjlist multiline_adjlist gml graphml gexf pajek graph6 sparse6".split()
    },
    "bare sparse6": by_networkx("sparse6", header=False),
    "network_text": text("\n".join(nx.generate_network_text(GRAPH))),
    "adjacency_data": text(json.dumps(nx.adjacency_data(GRAPH))),
    "dict_of_lists": text(json.dumps(nx.to_dict_of_lists(nx.cycle_graph(5)))),
    "dict_of_dicts": text(json.dumps(nx.to_dict_of_dicts(GRAPH))),
    **{
        f"igraph {form}": by_igraph(form)
        for form in "adjacency dot gml graphml leda lgl pajek".split()
    },
    "igraph summary": text(str(IGRAPH)),
}


def edges(path, **options):
    """The arrivals, with the vertices counted from 0."""
    rows = [sorted(map(int, names)) for names in arrivals(path, **options)]
    first = min(map(min, rows))
    return [tuple(vertex - first for vertex in row) for row in rows]


@pytest.mark.parametrize("form", READ)
def test_read(form, tmp_path):
    READ[form](path := tmp_path / "trace")
    assert (sorted(edges(path)) if "mmwrite" in form else edges(path)) == PAIRS


@pytest.mark.parametrize("form", SETTLED)
def test_read_with_the_option_that_the_refusal_names(form, tmp_path):
    save, options = SETTLED[form]
    save(path := tmp_path / "trace")
    assert edges(path, **options) == PAIRS
    assert f"--{next(iter(options))}" in refusal(path).cause


@pytest.mark.parametrize("form", NOT_READ)
def test_refused(form, tmp_path):
    NOT_READ[form](path := tmp_path / "trace")
    assert refusal(path).cause
