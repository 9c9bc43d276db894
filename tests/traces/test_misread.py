"""The files in tests/misread/. Each stands for a kind that is easy to misread."""

from pathlib import Path

import pytest

import certify

MISREAD = Path(__file__).parents[1] / "misread"
EDGES = "--layout edges --algorithm water-level"


def figures(ran):
    result = ran.json
    assert (ran.code, result["warnings"]) == (0, [])
    primal = f"{float(result['primal']['decimal']):.4f}"
    return result["arrivals"], result["offline"], result["optimum"], primal


@pytest.fixture
def audit(cli):
    return lambda name, options: cli("audit", MISREAD / name, *options.split(), "--json")


@pytest.mark.parametrize(
    ("name", "options", "right"),
    [
        ("sets-in-last-column.tsv", "", (7, 7, 7, "6.0312")),
        ("sets.csv", "", (8, 7, 7, "6.0312")),
        ("numpy-arrays.csv", "", (7, 7, 7, "6.0312")),
        ("tensors.csv", "", (7, 7, 7, "6.0312")),
        ("dict-in-cell.csv", "--algorithm water-level", (1, 2, 1, "1.0000")),
        ("numpy-floats.csv", "", (1, 2, 1, "1.0000")),
        ("node-link-bipartite.json", "--layout edges", (3, 4, 3, "3.0000")),
        ("size-line.txt", "--header", (9, 7, 7, "6.7324")),
        ("r-exponent.csv", "", (3, 3, 3, "2.6250")),
        ("level-1.csv.bz2", "", (7, 7, 7, "6.0312")),
        ("dict-of-lists.json", "", (7, 7, 7, "6.0312")),
        ("key-left-out.json", "", (3, 4, 3, "3.0000")),
        ("tuple-names.json", "", (7, 6, 6, "5.6240")),
        ("two-separators.edges", "", (7, 7, 7, "6.0312")),
        ("two-tabs.konect", "", (3, 3, 3, "2.6250")),
        ("quoted-line-breaks.csv", "", (1, 2, 1, "1.0000")),
        ("double-colon.dat", f"{EDGES} --separator ::", (5, 5, 5, "4.1667")),
        ("descriptors.col", "", (2, 3, 2, "2.0000")),
        ("symmetric-biadjacency.mtx", "--layout edges", (2, 2, 2, "2.0000")),
        ("r-vectors.csv", "", (3, 3, 2, "2.0000")),
        ("default-names.md", "", (2, 3, 2, "2.0000")),
        ("series.csv", "", (3, 3, 3, "2.5000")),
        ("incidences.json", EDGES, (5, 5, 5, "4.1667")),
    ],
)
def test_read(audit, name, options, right):
    assert figures(audit(name, options)) == right


@pytest.mark.parametrize(
    ("name", "options", "remedy", "right"),
    [
        ("both-directions.txt", "", "--once", (7, 7, 7, "6.0312")),
        ("two-kinds-header.csv", "--algorithm water-level", "--layout edges", (5, 5, 5, "4.1667")),
        ("double-colon.dat", EDGES, "--separator ::", (5, 5, 5, "4.1667")),
    ],
)
def test_refused_with_a_remedy_that_works(audit, name, options, remedy, right):
    ran = audit(name, options)
    assert (ran.code, remedy.split()[0] in ran.err) == (2, True)
    assert figures(audit(name, f"{options} {remedy}")) == right


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("igraph.gml", ""),
        ("graph6.g6", ""),
        ("metis.graph", ""),
        ("logging-prefix.log", ""),
        ("sizes-on-two-lines.txt", ""),
        ("snap-cut-short.txt", ""),
        ("keys-sorted-as-text.json", ""),
        ("resumed-log.csv", ""),
        ("adjacency-floats.csv", ""),
        ("explicit-zero.mtx", ""),
        ("hash-row.csv", ""),
        ("units-row.csv", ""),
        ("multiplicity.konect", ""),
        ("value-missing.mtx", ""),
        ("wrong-side.asn", ""),
        ("damaged-second-stream.bz2", ""),
        ("pair-then-weight.txt", EDGES),
        ("weighted-matrix.csv", "--columns 2- --algorithm water-level"),
        ("size-in-comment.mtx", EDGES),
        ("no-banner.mtx", EDGES),
        ("unlabelled-frame.json", ""),
        ("header-0-1.csv", ""),
        ("removals.konect", ""),
        ("names-then-edges.txt", ""),
        ("header-again.csv", ""),
        ("partner.csv", ""),
        ("other-letters.csv", ""),
    ],
)
def test_refused(audit, name, options):
    ran = audit(name, options)
    assert (ran.code, ran.json["error"]["file"]) == (2, str(MISREAD / name))


def test_a_fault_in_a_stream_after_padding_is_found():
    assert certify.audit(MISREAD / "padded-streams.xz").first_failure.step == 2


@pytest.mark.usefixtures("quick")
@pytest.mark.parametrize(
    ("name", "ratio", "holds"),
    [
        ("other-header.csv", "0.7177", True),
        ("savetxt.txt", "0.7177", False),
        ("commented.txt", "0.7", True),
        ("series.csv", "0.7", True),
    ],
)
def test_alpha_tables(name, ratio, holds):
    assert certify.verify("claim-4", ratio=ratio, alpha=MISREAD / f"alpha-{name}").verified == holds
