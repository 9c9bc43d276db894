"""The rule that turns what a certificate proves into a verdict, and the words for its numbers."""

import pytest
from forge import emitted, judge
from oracle import words

from certify.kernel.certificate import PROVES_REQUIRED, held_to
from certify.kernel.errors import Rejected
from certify.kernel.exact import parse
from certify.kernel.wording import at_most, readable, short_ratio


def outcome(stated, proved):
    return judge(emitted([("a", "b")], ratio=stated, tolerance="1"))._replace(ratio=parse(proved))


@pytest.mark.parametrize(
    ("stated", "proved", "asked", "cost", "passes"),
    [
        ("eta", "eta", None, "0", True),
        ("eta", "eta - 1e-5", None, "0", True),
        ("eta", "eta - 1e-5 - 1e-99", None, "1", False),
        ("0.9", "eta - 1e-5", None, "0", True),
        ("eta - 1e-99", "eta - 1e-99", None, "0", False),  # no miss made it low
        ("eta", "1/2", "1/2", "0", True),
        ("eta", "1/2 - 1e-99", "1/2", "0", False),
        ("1/2", "1/2 - 1e-12", "1/2", "1e-12", True),
        ("1/2", "1/2 - 1e-12 - 1e-99", "1/2", "1e-12", False),
        ("1/2 - 1e-99", "1/2 - 1e-99", "1/2", "1e-12", False),
        ("1e-13", "0", "1e-13", "1e-12", False),
        ("1e-13", "1e-99", "1e-13", "1e-12", True),
    ],
)
def test_the_required_ratio(stated, proved, asked, cost, passes):
    held = held_to(outcome(stated, proved), asked and parse(asked), parse(cost))
    assert (held.failure and held.failure.condition) == (None if passes else PROVES_REQUIRED)
    assert held.ratio == parse(proved)


def test_another_failure_stays():
    failure = Rejected("end", "it is cut short")
    assert held_to(outcome("0", "0")._replace(failure=failure), None).failure is failure


@pytest.mark.parametrize(
    "text",
    [
        "0.2822284698631847",
        "-5.551115123125783e-17",
        "1.0000000000000002",
        "4.9406564584124654e-324",
        "1e-7",
        "2*eta - 0.1234567",
        "70557/250000",
        "1/1000000",
        "1/4294967296",
        "1/30000000",
        "11/4 - 3*eta",
    ],
)
def test_a_float_reads_as_it_was_printed_and_a_fraction_stays_one(text):
    assert readable(parse(text)) == text


@pytest.mark.parametrize(
    ("miss", "text"),
    [
        ("1.2e-16", "1.2e-16"),
        ("1.2e-16 + 1e-99", "1.3e-16"),
        ("eta", "7.2e-1"),
        ("1e-900", "1.0e-900"),
    ],
)
def test_a_miss_is_never_rounded_down(miss, text):
    assert at_most(parse(miss)) == text


@pytest.mark.parametrize(
    ("ratio", "text"),
    [
        ("0." + "6" * 28, "0." + "6" * 28),
        ("0." + "6" * 29, "0." + "6" * 12),
        ("12.0" + "7" * 40, "12.077777777777"),
        ("1e-12 + 1e-99", "0.000000000001"),
        (f"1/{3**70}", f"1/{3**70}"),
    ],
)
def test_a_long_ratio_is_rounded_down_but_not_to_zero(ratio, text):
    assert short_ratio(parse(ratio)) == text


@pytest.mark.parametrize(("ratio", "places"), [("1/2", 12), ("0.9", 15), ("2", 12)])
def test_a_certified_ratio_that_a_verdict_rests_on_is_rounded_finely(ratio, places):
    certified = judge(emitted(words("ab ab a"), ratio=ratio, tolerance="1")).certified_ratio
    assert 10**places % certified.den == 0 < 10 ** (places - 1) % certified.den
