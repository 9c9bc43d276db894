"""Without Coq, `verify` passes only the very files that Coq has accepted."""

import hashlib
import re

import pytest

import certify
from certify.export.coq_record import RECORD
from certify.paper import formal

pytestmark = pytest.mark.usefixtures("quick")
FROM_NOTHING = "Hypothesis given : theorem_5.\nTheorem theorem_5_holds : theorem_5."


def replacing(old, new):
    return lambda text: text.replace(old, new, 1)


@pytest.mark.parametrize(
    ("name", "change", "named"),
    [
        ("Adversary.v", lambda text: "", "Adversary.v"),
        ("Main.v", replacing("Theorem theorem_5_holds : theorem_5.", FROM_NOTHING), "Main.v"),
        ("Main.v", replacing("theorem_12_holds : theorem_12", "theorem_12_holds : True"), "Main.v"),
        ("Spec.v", replacing("half_half) at_most_two eta.", "half_half) at_most_two 2."), "Spec.v"),
        ("Spec.v", replacing("size G >= r *", "size G >= 0 * r *"), "Spec.v"),
        ("_CoqProject", replacing("Priors.v\n", ""), "Priors.v"),
        ("_CoqProject", replacing("Sums.v\nProducts.v", "Products.v\nSums.v"), "order"),
        ("../degree-3-table.json", replacing('"0.3183"', '"3183/10000"'), "degree-3-table.json"),
        (RECORD, lambda text: "", "damaged"),
        (RECORD, lambda text: text.partition("\n")[0], "Main.v"),
    ],
)
def test_any_other_files_fail_and_name_the_remedy(proofs, cli, name, change, named):
    file = proofs / "coq" / name
    text = file.read_text("utf-8")
    assert change(text) != text
    file.write_text(change(text), "utf-8")
    ran = cli("verify")
    verdict = " ".join(ran.out.partition("REFUTED: ")[2].split())
    assert (ran.code, verdict[:8]) == (1, "19 of 19")
    assert named in verdict and "`make formal`" in verdict


@pytest.mark.parametrize("arguments", ["claim-4", "case-1", "--ratio 0.7"])
def test_a_part_of_the_proof_needs_the_record_too(proofs, cli, arguments):
    (proofs / "coq/Adversary.v").write_text("")
    assert cli("verify", *arguments.split()).code == 1


def test_a_missing_record(proofs, cli):
    (proofs / "coq" / RECORD).unlink()
    ran = cli("verify", "--json")
    assert (ran.code, ran.json["accepted_by"]) == (1, None)
    assert "make formal" in ran.out


def test_the_report_names_the_version_on_record(cli):
    result = certify.verify("claim-4")
    assert re.fullmatch(r"(Coq|Rocq) [.\d]+", result.accepted_by) and not result.formal
    assert result.accepted_by in cli("verify", "claim-4").out


def test_the_record_is_what_sha256sum_prints():
    lines = (formal.folder() / RECORD).read_text().splitlines()[1:]
    names = ["../degree-3-table.json", *(file.name for file in formal.folder().glob("*.v"))]
    digests = {name: hashlib.sha256((formal.folder() / name).read_bytes()) for name in names}
    assert set(lines) == {f"{digest.hexdigest()}  {name}" for name, digest in digests.items()}
