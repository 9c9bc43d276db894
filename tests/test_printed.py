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
    ("text", "names"),
    [
        ("[0. 1.]", ["0", "1"]),
        ("[New York, O'Hare]", ["New York", "O'Hare"]),
        ("a;b", ["a", "b"]),
        ("c(1L, 2L)", ["1", "2"]),
        ("range(3, 5)", ["3", "4"]),
        ("dict_keys([np.str_('a'), np.int64(2)])", ["a", "2"]),
        ("tf.Tensor([0 1], shape=(2,), dtype=int32)", ["0", "1"]),
        ("[(0, 1), host:80]", ["(0, 1)", "host:80"]),
        ("[007, 7]", ["007", "7"]),
    ],
)
def test_names(text, names):
    assert list(map(printed.name_of, printed.parse(text))) == names


def test_a_dict_in_any_wrapper():
    for text in (
        "defaultdict(<class 'float'>, {'a': 0.5})",
        "OrderedDict([('a', 0.5)])",
        "c(a = 0.5)",
    ):
        assert printed.parse(text) == {"a": "0.5"}


def test_a_function_is_no_wrapper():
    assert printed.number_of(printed.parse("mpf('0.25')")) == "0.25"
    assert printed.number_of(printed.parse("np.sqrt(0.25)")) == "np.sqrt(0.25)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1, 2", "no partner"),
        ("[1, 2)", "no partner"),
        ("[1, ..., 9]", "leaves values out"),
        ("{'a': 1, 'a': 2}", "twice"),
        ("[" * 100, "limit"),
        ("[" + "1 " * 2**20 + "]", "limit"),
        ("range(0, 10000000000)", "limit"),
    ],
    ids=range(7),
)
def test_refused(text, cause):
    with pytest.raises(CertifyError, match=cause):
        printed.parse(text)
