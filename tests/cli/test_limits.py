"""What is within the stated limits goes all the way through, and what is past them is named."""

import json

import pytest

import certify

# Each has at most 4,000 characters. The first digits make the long denominators differ.
NUMBERS = {
    "small terms": lambda i: f"0.3 + {i}e-1500*eta",
    "huge": lambda i: f"{i}{'7' * 3990}e1500",
    "tiny": lambda i: f"0.{'0' * 3990}{i}e-1500",
    "both": lambda i: f"{i}{'3' * 1900}e1500 - 1e-1500*eta/{i}{'7' * 2000}",
}


def log_of(number):
    rows = ([number(1), number(2)], number(3)), ([number(4), number(5)], number(6))
    return [{"neighbors": ["a", "b"], "alpha": alpha, "beta": beta} for alpha, beta in rows]


def test_numbers_that_are_short_only_with_an_exponent(cli, write, tmp_path):
    log = write('{"neighbors": ["a", "b"], "alpha": "0.25 + 1e-1500", "beta": "0.4 + 1e-1500*eta"}')
    assert cli("audit", log, "--ratio", "0.4", "--certificate", tmp_path / "proof").code == 0
    assert cli("check", tmp_path / "proof", "--trace", log, "--ratio", "0.4").code == 0


@pytest.mark.parametrize("kind", NUMBERS)
def test_extreme_numbers_reach_every_report(cli, write, desk, kind):
    log = write(json.dumps(log_of(NUMBERS[kind])), "log")
    bars = "--ratio", NUMBERS["tiny"](1), "--tolerance", "9" * 3995 + "e1500"
    shown = "--explain", 2, "--steps", "all"
    files = "--certificate", "proof", "--report", "page", "--picture", "a.svg"
    audited = cli("audit", log, *bars, *shown, *files)
    assert audited.code == 0, audited.err
    assert cli("check", "proof", "--trace", log, *bars[:2], *shown, "--json").code == 0
    assert cli("check", "proof", *bars[:2], *shown, "--format", "latex", "--exact").code == 0
    assert cli("audit", log, *shown).code == 1


def test_the_longest_ratio_and_tolerance_fit_a_certificate(tmp_path):
    longest = f"1e1500 + 1e1500*eta + 1e-1500/{10**1976 + 1} + 1e-1500*eta/{10**1976 + 3}"
    assert 3990 < len(longest) <= 4000
    bars = {"ratio": longest.replace("1e1500", "1e-999"), "tolerance": longest}
    assert certify.audit([("a",)], certificate=tmp_path / "proof", **bars).verified
    assert certify.check(tmp_path / "proof", ratio=bars["ratio"]).verified
    assert certify.audit([("a",)], ratio=longest, tolerance=longest).ratio == 1


def test_a_sum_of_five_unrelated_denominators(tmp_path):
    log = log_of(lambda i: f"1e1500*eta + 1e-1500*eta/{10**3960 + i}")
    assert certify.audit(log, tolerance="9e1500", certificate=tmp_path / "proof").verified
    assert certify.check(tmp_path / "proof").verified


def test_a_long_result_reads_back_as_a_number():
    value = certify.Number("7" * 3000 + "e1500 + 1e-1500*eta")
    assert certify.Number(value.exact) == value
    assert round(value) == int("7" * 3000) * 10**1500


@pytest.mark.parametrize("field", ["alpha", "beta", "flow", "x", "delta_p"])
def test_a_number_past_the_limit_is_named_with_its_line(cli, write, field):
    lines = [json.dumps({"neighbors": ["a"], field: text}) for text in ("1", "0.12" + "3" * 3997)]
    error = cli("audit", write("\n".join(lines))).err
    assert f"line 2: {field}: '0.1233" in error
    assert "longer than the limit of 4000 characters" in error


@pytest.mark.parametrize("form", ["{}\n", "[{}]"])
@pytest.mark.parametrize("brackets", [("[", "]"), ('{"k": ', "}")])
@pytest.mark.parametrize("depth", [500, 50_000])
def test_nesting_in_a_trace(cli, write, form, brackets, depth):
    note = brackets[0] * (depth - 1) + '"[[["' + brackets[1] * (depth - 1)
    ran = cli("audit", write(form.format(f'{{"neighbors": ["a"], "note": {note}}}')))
    assert (ran.code, "limit" in ran.err) == ((0, False) if depth == 500 else (2, True))


@pytest.mark.parametrize("field", ["neighbors", "alpha", "beta", "matched", "flow"])
def test_nesting_in_a_field_that_is_read_is_bad_input_and_no_crash(cli, write, field):
    record = {"neighbors": ["a"], field: "deep"}
    ran = cli("audit", write(json.dumps(record).replace('"deep"', "[" * 800 + "1" + "]" * 800)))
    assert (ran.code, "RecursionError" in ran.err) == (2, False)


@pytest.mark.parametrize("depth", [100, 101, 5000])
def test_nesting_in_a_proof_file(cli, proofs, depth):
    file = proofs / "claim-4.toml"
    note = "[" * (depth - 1) + "]" * (depth - 1)
    file.write_text(f"note = {note}\n{file.read_text('utf-8')}", "utf-8")
    ran = cli("verify", "claim-4")
    assert ran.code == (0 if depth == 100 else 2)
    assert ("claim-4.toml: the nesting is past the limit" in ran.err) == (depth > 100)
