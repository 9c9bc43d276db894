import math
from fractions import Fraction

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.kernel.errors import CertifyError, quote
from certify.kernel.exact import ETA, ONE, ZERO, Bounds, Exact, eta_floor, parse, parse_stated

small = st.integers(-60, 60)
exacts = st.builds(Exact, small, small, small.filter(bool))


def real(x):
    return (x.a + x.b * oracle.ETA) / x.den


def test_eta_has_the_papers_digits():
    assert ETA.floor(10**32) == 71777153013681527226993908229885
    for bits in range(300):
        assert eta_floor(bits) == math.floor(oracle.ETA * 2**bits)


def test_the_usual_roundings_of_eta_are_above_it():
    assert parse("0.717772") > ETA > parse("0.717771")
    top, bottom = float(oracle.ETA).as_integer_ratio()
    assert Exact(top, 0, bottom) > ETA


@pytest.mark.parametrize("bits", [3, 63, 64, 65, 128, 134, 135, 500, 1000])
@pytest.mark.parametrize("times", [1, -1, 7])
def test_signs_and_floors_next_to_eta(bits, times):
    n = math.floor(oracle.ETA * 2**bits)
    for top in n - 1, n, n + 1:
        gap = (ETA - Exact(top, 0, 2**bits)) * times
        assert gap.compare(0) == (1 if real(gap) > 0 else -1)
        assert gap.floor(2**bits) == math.floor(real(gap) * 2**bits)


def test_the_best_approximations_of_eta():
    """These make a + b·η so small that each end of a first enclosure decides wrongly."""
    for digits in range(5, 45):
        near = oracle.ETA.limit_denominator(10**digits)
        for sign in 1, -1:
            gap = Exact(-near.numerator * sign, near.denominator * sign)
            assert gap.floor(1) == math.floor(real(gap))
            assert (gap > 0) == (real(gap) > 0)
    b = pow(eta_floor(64), -1, 2**64)  # the first enclosure of this one starts at 2^-64 exactly
    assert Exact(-(b * eta_floor(64) >> 64), b) > 0


@given(exacts, exacts, small)
def test_arithmetic_and_order_agree_with_fractions(x, y, n):
    a, b = real(x), real(y)
    assert (real(x + y), real(x - y), real(n - x), real(n + x)) == (a + b, a - b, n - a, n + a)
    third = Exact(n, 0, 3)
    assert real(x * third) == real(third * x) == real(n * x / 3) == a * n / 3
    for p, q in (x, y), (x, x):
        u, v = real(p), real(q)
        assert (p < q, p <= q, p > q, p >= q, p == q) == (u < v, u <= v, u > v, u >= v, u == v)
    assert x.floor(1000) == math.floor(a * 1000)
    assert x.den > 0
    assert math.gcd(x.a, x.b, x.den) == 1
    assert parse(str(x)) == x
    assert hash(parse(str(x))) == hash(x)


def test_corner_cases():
    assert Exact() == ZERO == 0 != ONE == 1 != ETA
    assert ONE != "1"
    assert {ONE, ZERO, Exact(5)} == {1, 0, 5}
    assert len({hash(Exact(1, b, den)) for b in (0, 1) for den in (1, 2)}) == 4
    with pytest.raises(ZeroDivisionError):
        Exact(1, 0, 0)
    with pytest.raises(ArithmeticError, match="η²"):
        ETA * ETA


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("6/8", "3/4"),
        ("0.7177", "7177/10000"),
        (".5", "1/2"),
        ("2.", "2"),
        ("1e-3", "1/1000"),
        ("-2.5E+1", "-25"),
        (" η ", "eta"),
        ("-eta", "-eta"),
        ("3η", "3*eta"),
        ("1/2η", "1/2*eta"),
        ("3*eta/2", "3/2*eta"),
        ("11/4 − 3η", "11/4 - 3*eta"),
        ("-1 + 2*eta", "2*eta - 1"),
        ("-1 + eta", "eta - 1"),
        ("1+eta", "1 + eta"),
        ("-1-eta", "-1 - eta"),
        ("1+1+1+1", "4"),
        ("1e1500", "1" + "0" * 1500),
        ("7" * 4000, "7" * 4000),
    ],
    ids=lambda text: text[:12],
)
def test_grammar(text, canonical):
    assert str(parse(text)) == canonical


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((t, "not a number") for t in ["", "1 2", "1 +", "--1", "nan", "inf", "1_0", "0x10", "٣"]),
        *(
            (t, "not a number")
            for t in ["eta*eta", "2**3", "1/2/3", "__import__('os')", "1+1+1+1+1"]
        ),
        (1, "written as text"),
        ("1/0", "divides by zero"),
        ("eta/0", "divides by zero"),
        ("1e1501", "exponent"),
        ("1e-10000000", "exponent"),
        ("7" * 4001, "limit"),
    ],
    ids=lambda text: str(text)[:12],
)
def test_what_is_not_a_number(text, cause):
    with pytest.raises(CertifyError, match=cause):
        parse(text)


def test_huge_values_print_and_read_back():
    huge = Exact(7**6000, 1, 10**5000)
    assert len(str(Exact(1, 0, 10**5000))) == 5003
    assert parse_stated(str(huge)) == huge
    assert parse_stated(f"eta/{'0' * 5000}2 + 1e{'0' * 5000}1") == Exact(20, 1, 2)


def test_bounds():
    wide, one = Bounds(ZERO, ONE), Bounds(ONE, Exact(1))
    assert one.is_exact
    assert not wide.is_exact
    sums = wide + one, one + wide, wide - one, one - wide, wide - wide, one - one, one.plus(3, wide)
    assert list(map(str, sums)) == [
        "[1, 2]",
        "[1, 2]",
        "[-1, 0]",
        "[0, 1]",
        "[-1, 1]",
        "0",
        "[1, 4]",
    ]


def test_a_sum_of_unrelated_fractions_stays_small_and_enclosed():
    total, truth = Bounds(ZERO), Fraction(0)
    for n in range(10**40, 10**40 + 200):
        total, truth = total.plus(2, Bounds(Exact(1, 0, n))), truth + Fraction(2, n)
        assert real(total.low) <= truth <= real(total.high) < real(total.low) + Fraction(1, 2**240)
        assert total.low.den.bit_length() <= 6000
    assert not total.is_exact


def test_either_end_of_a_sum_is_rounded_outwards_past_6000_bits():
    small, tiny, grid = Exact(1, 0, 2**5999), Exact(1, 0, 2**6000), Exact(1, 0, 2**640)
    assert Bounds(ZERO).plus(1, Bounds(small)).is_exact
    for ends, rounded in ((tiny, ONE), (ZERO, ONE + grid)), ((ZERO, tiny), (ZERO, grid)):
        total = Bounds(ZERO).plus(1, Bounds(*ends))
        assert (total.low, total.high) == rounded


def test_messages():
    assert str(CertifyError("bad", 3, "f.txt")) == "f.txt, line 3: bad"
    assert str(CertifyError(cause="bad")) == "bad"
    assert CertifyError("bad", 3).args == ("bad",)
    assert quote("x" * 58) == repr("x" * 58)
    assert quote("x" * 59) == "'" + "x" * 56 + "..."


def test_compare_gives_the_sign():
    assert [Exact(n).compare(0) for n in (-7, -1, 0, 1, 7)] == [-1, -1, 0, 1, 1]
