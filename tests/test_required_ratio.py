"""A certificate states its own ratio, so a reader can demand one, and is warned of a low one."""

import json

import pytest

import certify

pytestmark = pytest.mark.usefixtures("desk")
ZEROS = [{"neighbors": ["a", "b"], "alpha": 0, "beta": 0}]
ROUNDED = [{"neighbors": ["a", "b"], "alpha": "0.282228", "beta": "0.4355"}]
LOW = "is below half-half's own"


@pytest.mark.parametrize("bar", [{"ratio": "1e-9", "tolerance": "1e-9"}, {"tolerance": 9}])
def test_duals_of_zero(cli, bar):
    certify.audit(ZEROS, certificate="zeros", **bar)
    warned = cli("check", "zeros", "--json")
    assert (warned.code, warned.json["required_ratio"]) == (0, None)
    assert LOW in warned.err
    assert LOW in warned.json["warnings"][0]
    held = cli("check", "zeros", "--ratio", "eta", "--json")
    assert (held.code, held.json["verdict"], held.err) == (1, "refuted", "")
    assert held.json["first_failure"]["condition"] == "ratio >= required ratio"
    assert held.json["required_ratio"]["exact"] == "eta"
    report = cli("check", "zeros", "--ratio", "1/2", "--steps", "all", "--explain", 1).out
    assert "proves the ratio 0, which is below the required 1/2" in report


@pytest.mark.parametrize(
    ("name", "proved"), [("good", "eta"), ("weak", "1/2"), ("rounded", "717728/999956")]
)
def test_the_comparison_is_exact(name, proved):
    certify.audit(ROUNDED, tolerance="1e-4", certificate="rounded")
    enough = certify.check(name, ratio=proved, trace=ROUNDED if name == "rounded" else "trace")
    assert (enough.verified, enough.warnings) == (True, [])
    assert not certify.check(name, ratio=f"{proved} + 1e-99").verified


def test_eta_rounded_up_is_explained(cli):
    assert "write --ratio eta" in cli("check", "good", "--ratio", "0.717771530137").out
    assert "--ratio eta" not in cli("check", "good", "--ratio", "0.75").out


def test_another_failure_comes_first():
    assert certify.check("cut", ratio=1).first_failure.condition == "end"
    assert "trace" in certify.check("weak", ratio=1, trace=[("x",)]).first_failure.condition


def test_an_audit_warns_if_the_tolerance_picked_the_ratio(cli, write):
    log = write(json.dumps(ZEROS[0]), "zeros")
    assert LOW in cli("audit", log, "--tolerance", 9).err
    asked = cli("audit", log, "--tolerance", 9, "--ratio", "1/2")
    assert "is below the one asked for, 1/2" in asked.err
    assert cli("audit", "trace", "--ratio", "1/2").err == ""
    auditor = certify.Auditor(tolerance=9)
    auditor.add(ZEROS[0])
    assert [LOW in warning for warning in auditor.result().warnings] == [True]


def test_an_audit_warns_if_the_flows_lower_the_ratio():
    result = certify.audit([{"neighbors": ["a", "b"], "flow": "0.499"}], tolerance="0.01")
    assert result.verified
    assert "is below water-level's own" in result.warnings[-1]
