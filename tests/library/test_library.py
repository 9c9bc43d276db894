"""The library, as a notebook or a test suite uses it."""

import gc
from fractions import Fraction

import networkx as nx
import oracle
import pytest
import sympy

import certify
from certify import CertifyError, Number


def test_numbers():
    alpha = certify.alpha(3)
    assert certify.alpha(0) == 0 < Fraction(1, 2) < alpha < 0.6 < certify.alpha(4) == Number("η")
    assert certify.alpha(127) < certify.alpha(128)
    assert float(certify.alpha(127)) == float(certify.alpha(128)) == float(oracle.ETA)
    assert round(alpha / Number("1/2"), 4) == Fraction("1.1934")
    assert alpha == (11 - 12 * Number("eta")) / 4
    assert sympy.sympify(alpha) == sympy.Rational(11, 4) - 3 * sympy.Symbol("eta")
    assert alpha._repr_latex_() == r"$\frac{11}{4} -3\eta$"
    assert (str(alpha), f"{alpha:.3f}", alpha.decimal) == (
        "11/4 - 3*eta",
        "0.597",
        "0.596685409590",
    )
    assert {Number("1/2"), Number(0.5), Fraction(1, 2)} == {0.5}


def test_a_number_pads_as_text_and_has_a_size():
    alpha = certify.alpha(1)
    assert (f"{alpha:>9}", f"{alpha:>9.3f}", f"{alpha:.0%}") == ("  1 - eta", "    0.282", "28%")
    assert abs(-alpha) == abs(alpha) == alpha
    deep = certify.audit(oracle.words("ab") * 9).primal
    gap = abs(deep - deep)
    assert (gap.low, gap.high) == (0, deep.high - deep.low)


def test_a_star_import_gives_the_library():
    names = {}
    exec("from certify import *", names)
    assert names.keys() - {"__builtins__"} == set(certify._HOMES)


@pytest.mark.parametrize("missing", ["-1", "NA, -1", -1, [-1], ("-1",)])
def test_reading_options_in_any_form(write, missing):
    for source in [(0, 1, -1), (0, 2, -1), (0, 3, 4)], write("0 1 -1\n0 2 -1\n0 3 4\n"):
        for columns in "2,3", (2, 3), ["2", "3"]:
            result = certify.audit(source, columns=columns, missing=missing, steps="all")
            assert [step.neighbors for step in result.steps] == [["1"], ["2"], ["3", "4"]]


def test_options_that_would_do_nothing_are_refused(cli, write):
    assert "need --trace" in cli("check", write(""), "--columns", "1,2").err
    assert "cannot make a folder" in cli("verify", "claim-4", "--smtlib", write("")).err


def test_the_auditor_takes_a_graphs_rows_and_notices_a_misspelt_decision():
    graph, auditor = nx.Graph([("j1", "a"), ("j1", "b")]), certify.Auditor()
    assert auditor.add(graph["j1"]).neighbors == ["a", "b"]
    assert certify.audit([graph["j1"]]).offline == 2
    with pytest.raises(CertifyError, match="--field matched=mathced"):
        auditor.add({"neighbors": ["a", "c"], "mathced": "c"})
    assert auditor.result().arrivals == 1


def test_an_enclosure_answers_only_what_it_can():
    primal = certify.audit(oracle.words("ab") * 9).primal
    assert primal.exact is None
    assert 1.999 < primal <= 2
    assert primal.to_sympy().max >= 2
    with pytest.raises(CertifyError, match="cannot decide"):
        assert primal < 2


def test_results_have_the_fields_of_the_json(cli, write):
    trace = write("a b\nb c\n")
    result = certify.audit(trace)
    assert result.to_json() == cli("audit", trace, "--json").json
    assert all(hasattr(result, key) for key in result.to_json())
    assert result
    assert not certify.audit(trace, ratio=1)


def test_a_bipartite_graph():
    graph = nx.Graph([("j1", 1), ("j1", 2), (2, "j2")])
    graph.add_node("j3")
    result = certify.audit(graph, order=["j1", "j2", "j3"])
    assert (result.arrivals, result.optimum, result.expected) == (3, 2, 1.5)
    assert certify.audit(graph, order=["j2", "j1"]).expected == 2
    graph.edges["j1", 1]["matched"] = True
    with pytest.raises(CertifyError, match="--ignore matched"):
        certify.audit(graph, order=["j1", "j2"])
    assert certify.audit(graph, order=["j1", "j2"], ignore="matched").verified


@pytest.mark.parametrize(
    "call",
    [
        lambda: certify.alpha(-1),
        lambda: certify.alpha(1.5),
        lambda: certify.alpha(1) * certify.alpha(2),
        lambda: certify.alpha(1) / certify.alpha(2),
        lambda: certify.audit([]),
        lambda: certify.audit(7),
        lambda: certify.audit(["ab"]),
        lambda: certify.audit([(1, 2, 3)]),
        lambda: certify.audit([(1, 2)], algorithm="greedy"),
        lambda: certify.audit([(1, 2)], tolerance=-1),
        lambda: certify.audit([(1, 2)], steps="0"),
        lambda: certify.audit([(1, 2)], layout="rows"),
        lambda: certify.audit("absent"),
        lambda: certify.audit(nx.path_graph(3)),
        lambda: certify.audit(nx.path_graph(3), order=[0]),
        lambda: certify.audit(nx.path_graph(3), order=[1, 1]),
        lambda: certify.audit(nx.star_graph(3), order=[0]),
        lambda: certify.audit(nx.Graph([(0, 1), (0, "1")]), order=[0]),
        lambda: certify.audit(nx.path_graph(3), order=1),
        lambda: certify.audit([(1, 2)], certificate=True),
        lambda: certify.audit([(1, 2)], header="no"),
        lambda: certify.audit([(1, 2)], separator=5),
        lambda: certify.audit([(1, 2)], columns=1),
        lambda: certify.audit(__file__, progress=True),
        lambda: certify.alpha(1) / 0,
        lambda: certify.verify(9),
        lambda: certify.verify(ratio=0.7, alpha=0.3),
        lambda: certify.check(None),
        lambda: certify.verify(ratio="big"),
        lambda: certify.Auditor().result(),
    ],
)
def test_bad_input_raises_one_type(call):
    with pytest.raises(CertifyError):
        call()


def test_the_auditor_agrees_with_a_whole_audit_at_every_step():
    arrivals, auditor = oracle.instance(7, arrivals=14), certify.Auditor()
    for count, arrival in enumerate(arrivals, 1):
        step = auditor.add(arrival)
        whole = certify.audit(arrivals[:count], steps="all")
        assert step == whole.steps[-1]
        assert auditor.verified
        assert (auditor.result().dual, auditor.result().optimum) == (whole.dual, whole.optimum)


def test_the_auditor_stops_at_the_wrong_step_and_survives_bad_input():
    auditor = certify.Auditor()
    auditor.add(("a", "b"), matched="a")
    for neighbors, log in ("abc", {"matched": "a"}), ("ac", {}), ("ac", {"mached": "c"}):
        with pytest.raises(CertifyError):
            auditor.add(tuple(neighbors), **log)
    assert auditor.verified
    auditor.add(("a", "c"), matched="a")
    assert (auditor.verified, auditor.first_failure.step) == (False, 2)
    assert auditor.result().first_failure == auditor.first_failure


@pytest.mark.parametrize(
    "command", ["verify", "table", "audit", "check", "run", "generate", "expect", "search"]
)
def test_help_has_an_example(cli, command):
    assert f"examples:\n  certify {command}" in cli(command, "--help").out


def test_version(cli):
    assert cli("--version") == (0, f"certify {certify.__version__}\n", "")


@pytest.mark.parametrize("threshold", [700, 0, 10**7])
def test_the_collector_is_tuned_during_a_call_and_put_back(tmp_path, threshold):
    seen, before = [], gc.get_threshold()

    def arrivals():
        seen.append(gc.get_threshold()[0])
        yield "a", "b"

    gc.set_threshold(threshold)
    try:
        certify.audit(arrivals(), certificate=tmp_path / "proof")
        certify.check(tmp_path / "proof", trace=arrivals())
        with pytest.raises(CertifyError):
            certify.audit([("a", "b", "c")])
        assert gc.get_threshold() == (threshold, *before[1:])
    finally:
        gc.set_threshold(*before)
    assert seen == [200_000 if threshold == 700 else threshold] * 2
