"""The reader of printed values."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify import CertifyError
from certify.traces import printed


@given(
    st.lists(
        st.one_of(st.integers(-(10**30), 10**30), st.text(st.characters(max_codepoint=0xFFFF)))
    ),
    st.sampled_from([list, tuple, set, frozenset]),
)
def test_what_python_prints_is_read_back(values, kind):
    collection = kind(values)
    assert list(printed.parse(repr(collection))) == list(collection)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("[0. 1.]", ["0.", "1."]),
        ("[[ 1 -1]\n ['a' 'b c']]", [[1, -1], ["a", "b c"]]),
        (
            "[0.1000000000000000055511151231257827, 1 - eta]",
            ["0.1000000000000000055511151231257827", "1 - eta"],
        ),
        ("dict_keys([np.str_('a'), np.int64(2)])", ["a", 2]),
        ("tensor([0, 1], device='cpu')", [0, 1]),
        ("{0: Fraction(1, 2), 'b': np.float64(0.5)}", {0: "1/2", "b": "0.5"}),
        ("c(a = 0.5)", {"a": "0.5"}),
        ("c(1)", [1]),
        ("character(0)", []),
        ("(Zoë, None, 'NA', NA)", ("Zoë", None, "NA", None)),
    ],
)
def test_values(text, value):
    assert printed.parse(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "[1, 2",
        "[1, 2)",
        "[1, ..., 9]",
        "{'a': 1, 'a': 2}",
        "np.sqrt(0.25)",
        "range(3, 5)",
        "[x for x in y]",
        "__import__('os').getcwd()",
        "(" * 10 + "1," + ")," * 10,
        "[" * 100_000,
        "[" + "1 " * 2**20 + "]",
    ],
    ids=range(11),
)
def test_refused(text):
    with pytest.raises(CertifyError):
        printed.parse(text)
