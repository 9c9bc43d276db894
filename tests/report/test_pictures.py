"""`--picture`: the drawing is read back from its SVG, and held against the instance."""

import itertools
import json
import random
import re
from pathlib import Path
from xml.etree import ElementTree

import odd
import oracle
import pytest

import certify
from certify.instances.generators import lower_bound

HARD = [tuple(map(str, arrival)) for arrival in lower_bound(3, random.Random(0))]


class Seen:
    """What a viewer finds in a picture whose names are short."""

    def __init__(self, picture):
        root = ElementTree.fromstring(picture.svg())
        self.caption = root.find("{*}title").text
        texts = [(float(t.get("x")), float(t.get("y")) - 4, t) for t in root.findall("{*}text")]
        dots = [(float(c.get("cx")), float(c.get("cy"))) for c in root.findall("{*}circle")]
        left, right = min(dots)[0], max(dots)[0]
        self.labels, at = {}, {}
        for x, y in dots:
            near = [
                t.text for tx, ty, t in texts if abs(ty - y) < 8 and (tx > right) == (x == right)
            ]
            key = (
                near[0]
                if x == right
                else next(int(w) for w in " ".join(near).split() if w.isdigit() and w != "0")
            )
            at[x, y], self.labels[key] = key, near
        self.edges = {}  # the topmost stroke of each
        for path in root.findall("{*}path"):
            x1, y1, x2, y2 = map(float, re.findall(r"[\d.]+", path.get("d")))
            if (x1, x2) == (left, right):
                self.edges[at[x1, y1], at[x2, y2]] = path.attrib

    def having(self, test):
        return {edge for edge, stroke in self.edges.items() if test(stroke)}


def edges_of(arrivals, steps):
    return {(step, name) for step in steps for name in arrivals[step - 1]}


def test_the_hard_instance_is_the_papers_figure():
    seen = Seen(certify.audit(HARD, picture=True).picture)
    assert set(seen.edges) == edges_of(HARD, range(1, 9))
    phases = [
        {seen.edges[edge]["stroke"] for edge in edges_of(HARD, steps)}
        for steps in ([1, 2, 3, 4], [5, 6], [7], [8])
    ]
    assert [len(colours) for colours in phases] == [1] * 4
    assert len(set.union(*phases)) == 4
    level = seen.having(lambda stroke: len(set(re.findall(r" ([\d.]+)", stroke["d"]))) == 1)
    assert sorted(step for step, _ in level) == list(range(1, 9))  # arrival i faces vertex i
    states = sorted(tuple(texts[1:]) for key, texts in seen.labels.items() if isinstance(key, str))
    assert states == [
        ("x = 1", "α = η"),
        *[("x = 1/2", "α ≈ 0.282")] * 4,
        ("x = 127/128", "α ≈ 0.710"),
        *[("x = 7/8", "α ≈ 0.597")] * 2,
    ]


def test_an_explained_step_shows_the_state_then():
    arrivals = oracle.words("ab cd bd de ab")
    seen = Seen(certify.audit(arrivals, picture=True, explain=3).picture)
    assert seen.labels["b"] == ["b", "x: 1/2 → 7/8", "α: 0.282 → 0.597"]
    assert (seen.labels["a"][1], seen.labels["e"][1]) == ("x = 1/2", "x = 0")
    assert seen.having(lambda stroke: "stroke-dasharray" in stroke) == edges_of(arrivals, [4, 5])


def test_the_matching_and_the_flows_are_thick():
    log = [
        {"neighbors": list(n), "matched": m} for n, m in [("ab", "b"), ("bc", "c"), ("bc", None)]
    ]
    seen = Seen(certify.audit(log, picture=True).picture)
    assert seen.having(lambda stroke: float(stroke["stroke-width"]) > 2) == {(1, "b"), (2, "c")}
    log = [
        {"neighbors": ["a", "b"], "flow": [0.5, 0.5]},
        {"neighbors": ["b", "c"], "flow": [0.25, 0.75]},
    ]
    edges = Seen(certify.audit(log, picture=True).picture).edges
    widths = [float(edges[edge]["stroke-width"]) for edge in [(2, "b"), (1, "a"), (2, "c")]]
    assert widths[0] < widths[1] < widths[2]


def test_a_refuted_trace_is_drawn_at_its_failure(cli, write, tmp_path):
    trace = write("i1,i2,matched\na,b,a\na,c,a\nd,e,d\n")
    assert cli("audit", trace, "--picture", tmp_path / "a.svg").code == 1
    assert "Step 2 of 3 fails: it takes" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize("step", [1, 150, 4097, 5000])
@pytest.mark.parametrize("hub", [False, True])
def test_a_large_graph_gets_the_steps_neighbourhood(step, hub):
    rng = random.Random(step)
    arrivals = [tuple(f"v{i}" for i in rng.sample(range(1, 4000), 2)) for _ in range(5000)]
    if hub:
        arrivals = [("v0", v) if rng.random() < 0.1 else (u, v) for u, v in arrivals]
        arrivals[step - 1] = "v0", arrivals[step - 1][1]
    result = certify.audit(arrivals, picture=True, explain=step, steps=step)
    seen, shown = Seen(result.picture), {step}
    for name in arrivals[step - 1]:
        shown.update([i for i in range(1, step) if name in arrivals[i - 1]][-3:])
    assert set(seen.edges) == edges_of(arrivals, shown)
    assert "too large to draw" in seen.caption
    xs = {name: float(each.x) for each in result.steps for name in each.neighbors}
    for _, name in seen.edges:
        assert float(oracle.value(seen.labels[name][1].split()[-1])) == pytest.approx(
            xs[name], abs=6e-4
        )


def test_names_stay_text():
    svg = certify.audit(list(itertools.pairwise(odd.NAMES)), picture=True).picture.svg()
    root = ElementTree.fromstring(svg.encode())
    assert {element.tag.partition("}")[2] for element in root} == {
        "title",
        "rect",
        "path",
        "circle",
        "text",
    }
    assert "=1+1" in [text.text for text in root]


@pytest.mark.parametrize(
    ("arrivals", "explain"),
    [
        (HARD, None),
        (odd.ARRIVALS[:5], 4),
        (odd.ARRIVALS, 98),
        (odd.ARRIVALS, None),
        ([(f"long name {i}", f"long name {i + 1}") for i in range(23)], 9),
        ([{"neighbors": ["a"], "alpha": "-1e900", "beta": "1e-900"}], None),
    ],
)
def test_tikz_compiles_alone_and_inside_a_document(compiled, tmp_path, arrivals, explain):
    certify.audit(arrivals, explain=explain, picture=tmp_path / "graph.tex")
    assert compiled((tmp_path / "graph.tex").read_text()) == 1
    body = r"\noindent\input{graph}\newpage The document goes on."
    assert (
        compiled(
            rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
        )
        == 2
    )


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.png", ".svg, or .tex"), ("no/a.svg", "cannot write"), ("t.svg", "the input")],
)
def test_a_picture_that_cannot_be_written(cli, write, tmp_path, name, cause):
    trace = write(json.dumps(HARD), "t.svg")
    ran = cli("audit", trace, "--picture", tmp_path / name, "--certificate", tmp_path / "proof")
    assert (ran.code, list(tmp_path.iterdir())) == (2, [trace])
    assert cause in ran.err


def test_the_readmes_picture_is_the_products():
    drawn = certify.audit(HARD, explain=7, picture=True).picture.svg()
    assert (Path(__file__).parents[2] / "docs/hard-instance.svg").read_text("utf-8") == drawn
