"""With --fit, every table compiles within an article, one of two columns, and a slide."""

import json
import re
import subprocess

import odd
import oracle
import pytest

import certify

CLASSES = {
    "article": r"\documentclass{article}",
    "column": r"\documentclass[twocolumn]{article}",
    "slide": r"\documentclass{beamer}\usetheme{Madrid}",
}
BY_FIT = pytest.mark.parametrize("fit", CLASSES)
CAPTION = r"The values of $\alpha(k)$, as 100\% exact numbers."
TABLES = [
    "",
    "--rows spine --upto 4096",
    "--upto 130",
    "--rows 1-4,63 --digits 40 --show k,alpha,alpha_decimal,beta,beta_decimal,x",
    "--ratio 0.717771530136815272269939",
    "--transitions",
    "--transitions --rows 4-7",
    "--transitions --digits 4",
    "--transitions --digits 100",
    "--transitions --rows 15,31,127,255",
    "--transitions --upto 9 --ratio 0.717771530136815272269939",
]


def document(fit, fragments, options=""):
    if fit == "slide":
        fragments = [
            f"\\begin{{frame}}{options}{{A title}}\n{f}\\end{{frame}}\n" for f in fragments
        ]
    body = "\\clearpage\n".join(fragments)
    preamble = CLASSES[fit] + r"\usepackage{amsmath,booktabs}"
    return f"{preamble}\\begin{{document}}\n{body}\\end{{document}}"


def fragment(cli, *arguments):
    ran = cli(*arguments)
    assert ran.code != 2, ran.err
    assert ran.out.isascii()
    return ran.out


@pytest.fixture
def text_of_pdf(tool, tmp_path):
    command = [tool("pdftotext"), "-layout", tmp_path / "page.pdf", "-"]
    return lambda: subprocess.run(command, capture_output=True, text=True, check=True).stdout


@BY_FIT
@pytest.mark.parametrize("more", [[], ["--caption", CAPTION]], ids=["bare", "float"])
def test_the_tables_of_levels(cli, compiled, fit, more):
    fragments = [fragment(cli, "table", *each.split(), "--fit", fit, *more) for each in TABLES]
    assert compiled(document(fit, fragments)) >= len(TABLES)


@BY_FIT
@pytest.mark.parametrize("more", [[], ["--exact"], ["--caption", CAPTION], ["--ratio", "0.9"]])
def test_the_table_of_steps(cli, compiled, write, odd_trace, fit, more):
    wild = [{"neighbors": ["a", "b"], "alpha": f"-{10**i}/3", "beta": f"1e-{i}"} for i in (2, 300)]
    traces = odd_trace, write("a b\nc d\nb d\nd\n"), write(json.dumps(wild), "wild")
    fragments = [
        fragment(cli, "audit", trace, "--algorithm", algorithm, "--fit", fit, *more)
        for trace in traces
        for algorithm in ("half-half", "water-level")
    ]
    assert compiled(document(fit, fragments)) >= 6


@BY_FIT
def test_worked_steps(compiled, fit):
    wrong = {"neighbors": odd.NAMES[:2], "matched": odd.NAMES[4], "alpha": -1e-9, "beta": "1/7"}
    flows = {"neighbors": odd.NAMES[3:5], "flow": [0.25, 2]}
    steps = [certify.audit([log], ratio="0.70001", steps=1).steps[0] for log in (wrong, flows)]
    for algorithm in "half-half", "water-level":
        every = certify.audit(odd.ARRIVALS, algorithm=algorithm, steps="all").steps
        steps += every[:6] + every[83:]
    fragments = [step.explain().render(fit=fit) for step in steps]
    assert not any("$?$" in text or not text.isascii() for text in fragments)
    assert compiled(document(fit, fragments)) >= len(steps)


@pytest.mark.parametrize("options", ["", "--transitions", "--rows spine --upto 127"])
@pytest.mark.parametrize("more", [[], ["--caption", "Values."]], ids=["bare", "float"])
def test_the_usual_tables_take_one_slide(cli, compiled, options, more):
    table = fragment(cli, "table", *options.split(), "--fit", "slide", *more)
    assert compiled(document("slide", [table])) == 1


@pytest.mark.parametrize("frame", ["", "[allowframebreaks]"])
def test_a_long_table_loses_no_row_on_slides(cli, compiled, text_of_pdf, frame):
    table = fragment(cli, "table", "--rows", "1001-1070", "--show", "k,case", "--fit", "slide")
    assert compiled(document("slide", [table], frame)) > 2
    levels = [word for word in text_of_pdf().split() if word.startswith("10")]
    assert levels == [str(k) for k in range(1001, 1071)]


def test_a_label_refers_to_the_table_and_pieces_share_its_number(cli, compiled, text_of_pdf):
    long = fragment(cli, "table", "--upto", 2500, "--show", "k", "--caption", "Long.")
    short = fragment(cli, "table", "--caption", CAPTION, "--label", "tab:alpha", "--fit", "column")
    source = document("column", [long, short + r"See Table~\ref{tab:alpha}."])
    for _ in range(2):
        compiled(source)
    text = " ".join(text_of_pdf().split())
    assert all(words in text for words in ("Table 1, continued", "Table 2: The", "See Table 2."))


@BY_FIT
def test_standalone(cli, compiled, write, fit):
    trace = write(json.dumps(oracle.path(40)))
    for command in ["table"], ["audit", trace, "--steps", "all"], ["audit", trace, "--explain", 3]:
        assert compiled(fragment(cli, *command, "--fit", fit, "--standalone")) >= 1


@BY_FIT
def test_no_column_is_dropped(cli, fit):
    usual = fragment(cli, "table", "--transitions", "--rows", 31, "--fit", fit, "--caption", "T.")
    steps = certify.audit(odd.ARRIVALS, steps="all").steps.table().render(fit=fit)
    for text, columns in (usual, 11), (steps, 10):
        rows = [line for line in text.splitlines() if line.endswith(r" \\")]
        assert {row.count(" & ") + 1 for row in rows} == {columns}


def words_in_pdf(tool, folder):
    """Each word of page.pdf, after its left and its right end."""
    command = [tool("pdftotext"), "-bbox", folder / "page.pdf", "-"]
    boxes = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return re.findall(r'xMin="(.*?)" yMin=".*?" xMax="(.*?)" yMax=".*?">(.*?)<', boxes)


def test_the_cells_of_a_wide_table_stay_apart_and_on_the_line(cli, compiled, tool, tmp_path):
    columns = "x1,x2,delta_p,old_alpha1,old_alpha2,alpha,beta,".replace(",", "_decimal,")[:-1]
    table = fragment(
        cli,
        "table",
        "--transitions",
        "--rows",
        "4-7",
        "--show",
        columns,
        "--digits",
        6,
        "--fit",
        "column",
    )
    compiled(document("column", [table]))
    numbers = [box for box in words_in_pdf(tool, tmp_path) if "." in box[2]]
    assert len(numbers) == table.count("$0.") + table.count("$1.") > 60
    assert all(re.fullmatch(r"[01]\.\d{6}", word) for _, _, word in numbers)
    span = max(float(right) for _, right, _ in numbers) - min(float(left) for left, _, _ in numbers)
    assert 220 < span < 230  # the column is 229.5 points wide


@pytest.mark.parametrize("packages", ["amsmath,booktabs", "amsmath,booktabs,graphicx"])
@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_each_engine_shrinks_a_table(cli, compiled, engine, packages):
    table = fragment(cli, "table", "--transitions", "--rows", "31", "--fit", "column")
    assert compiled(document("column", [table]).replace("amsmath,booktabs", packages), engine) == 1


@BY_FIT
def test_a_picture_fits_and_can_be_pasted(cli, compiled, write, tmp_path, fit):
    pictures = []
    for arrivals in 3, 20:
        trace = write(json.dumps(oracle.path(arrivals)))
        ran = cli("audit", trace, "--picture", tmp_path / "graph.tex", "--fit", fit)
        assert ran.out.startswith("trace")  # and no table, which --fit alone would ask for
        pictures.append((tmp_path / "graph.tex").read_text())
    assert compiled(document(fit, pictures).replace("amsmath,booktabs", "tikz")) == 2
