"""Tables of k and α(k) are read in the forms that traces have."""

from fractions import Fraction

import pandas as pd
import pytest

import certify
from certify.kernel.exact import parse
from certify.traces.alphas import read_table
from certify.traces.model import Reading

FRAME = pd.DataFrame({"k": [1, 2], "alpha": [0.25, 0.5]})


def alphas(path):
    return read_table(path, Reading("the table"))


@pytest.mark.parametrize("form", ["plain", "markdown", "csv", "json"])
def test_what_the_table_command_writes(cli, write, form):
    exact = [parse(str(certify.alpha(k))) for k in range(1, 131)]
    assert alphas(write(cli("table", "--upto", 130, "--format", form).out)) == exact
    table = write(cli("table", "--ratio", "2/3", "--format", form).out)
    assert certify.verify("claim-4", ratio=Fraction(2, 3), alpha=table).verified


@pytest.mark.parametrize(
    "text",
    [
        "level;α(k)\n1;0,25\n2;0,5\n",
        "sep=;\nk;alpha_decimal\n2;0,5\n1;0,25\n",
        'k,alpha\n1,np.float64(0.25)\n2,"Fraction(1, 2)"\n',
        "[[1, 0.25], [2, 0.5]]",
        '{"alpha": {"1": 0.25, "2": 0.5}}',
        '{"0": 0, "1": "1/4", "2": "1/2"}',
        "{1: Fraction(1, 4), 2: Fraction(1, 2)}",
        FRAME.to_csv(),
        FRAME.to_string(),
        FRAME.to_json(orient="records", lines=True),
        *(FRAME.to_json(orient=orient) for orient in ("records", "columns", "index")),
    ],
)
def test_other_forms(write, text):
    assert alphas(write(text)) == [parse("1/4"), parse("1/2")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("k,alpha\n1,n/a\n", r"line 2: α\(1\) is 'n/a'"),
        ("k,alpha\n1,\n", r"line 2: α\(1\) is empty"),
        ("k,alpha\n1,sqrt(0.25)\n", "line 2: .*sqrt"),
        ("k,alpha,alpha_k\n1,0.25,0.5\n", "k,alpha"),
        ("[{}, {}]", "k,alpha"),
        ("\\begin{tabular}{ll}\n", "LaTeX.*k,alpha"),
    ],
)
def test_refused(write, text, cause):
    with pytest.raises(certify.CertifyError, match=cause):
        alphas(write(text))
