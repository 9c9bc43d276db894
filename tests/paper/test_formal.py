"""The Coq proof: that it is accepted, that it is tied to the code, and that a hole in it shows."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from coq_files import compile_in

import certify
from certify.export import coq_build, coq_record
from certify.kernel.errors import Rejected
from certify.paper import formal, regenerate
from certify.paper.extensions import every_statement
from certify.paper.statements import STATEMENTS

pytestmark = pytest.mark.usefixtures("quick")


@pytest.fixture
def with_coq(tool):
    tool("coqc")


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new, 1), encoding="utf-8")


def refuted(result):
    return {statement.id for statement in result.statements if statement.status == "refuted"}


@pytest.fixture
def built_again(formal_run, monkeypatch):
    """A build of the very same files is copied from the first."""

    def copy(installed, scratch, files, progress):
        assert files == formal_run.sources
        for news in formal_run.news:
            progress(news)
        shutil.copytree(formal_run.folder, scratch, dirs_exist_ok=True)

    monkeypatch.setattr(coq_build, "compile_all", copy)


def test_coq_accepts_the_whole_proof(formal_run):
    result = formal_run.result.to_json()
    assert (result["verdict"], result["formal"]) == ("verified", True)
    assert re.fullmatch(r"(Coq 8|Rocq 9)[.\d]+", result["accepted_by"])
    assert [statement["status"] for statement in result["statements"]] == ["proved"] * 13
    assert [statement["status"] for statement in result["extensions"]] == ["proved"] * 6
    assert result["axioms"] == sorted(coq_build.REAL_AXIOMS)
    assumed = " ".join(result["assumptions"])
    assert not re.search("induction|limit|expectation|duality|Coq accepts", assumed)


def test_the_command_reports_the_build(built_again, cli):
    ran = cli("verify", "--formal")
    assert (ran.code, ran.out.splitlines()[-1].split(":")[0]) == (0, "VERIFIED")
    assert re.search(r"coq: \[1/\d+\] Spec.v", ran.err)


@pytest.mark.timeout(1500)  # coqchk runs the checker of the level table without compiling it
def test_coqchk_accepts_the_whole_proof(tool, built):
    tool("coqchk")
    script = Path(__file__).parents[2] / "tools/coqchk.sh"
    ran = subprocess.run(["sh", script, built], capture_output=True, encoding="utf-8")
    assert ran.returncode == 0, ran.stderr
    assert f" {len(every_statement())} " in ran.stdout


@pytest.mark.parametrize(
    ("old", "new", "struck"),
    [
        ("x1 + x2 + z <= 3/2", "x1 + x2 + z <= 2", {"theorem-12", "theorem-2"}),
        (
            "(15, (188159/16384",
            "(15, (188161/16384",
            {"lemma-9", "theorem-6", "lemma-3", "theorem-1"},
        ),
        ("  x - 1/4.", "  x - 1/5.", {"theorem-13", "theorem-2"}),
        ("End Claim4.\n", "End Claim4.\nAxiom extra : False.\n", set(STATEMENTS)),
    ],
)
def test_verify_notices_an_export_that_differs_even_if_it_is_on_record(proofs, old, new, struck):
    folder = proofs / "coq"
    edit(folder / "Generated.v", old, new)
    sources = coq_build.sources(folder, coq_build.read(folder, "Generated.v"))
    coq_record.write(folder, sources, "Coq 8.16.1")
    assert refuted(certify.verify()) == struck


def test_a_proof_that_coq_accepts_goes_on_record(built_again, proofs, cli):
    record = proofs / "coq" / coq_record.RECORD
    shipped = record.read_text().splitlines()
    record.unlink()
    assert cli("verify").code == 1
    assert cli("verify", "--formal").code == 0
    assert record.read_text().splitlines()[1:] == shipped[1:]
    assert cli("verify").code == 0


@pytest.mark.parametrize("name", ["Generated.v", "Spec.v", "Main.v", "_CoqProject"])
def test_a_missing_file_proves_nothing(proofs, name):
    (proofs / "coq" / name).unlink()
    assert refuted(certify.verify()) == set(STATEMENTS)


def test_line_ends_and_a_byte_order_mark_do_not_count(proofs):
    for file in [*proofs.glob("*.*"), *proofs.glob("coq/*")]:
        file.write_bytes(b"\xef\xbb\xbf" + file.read_bytes().replace(b"\n", b"\r\n"))
    assert certify.verify().verified


def test_an_admitted_lemma_fails_every_statement_and_stays_off_the_record(with_coq, proofs, cli):
    edit(proofs / "coq/Main.v", "Qed.", "Admitted.")
    ran = cli("verify", "--formal", "--json")
    assert (ran.code, ran.json["formal"], ran.json["accepted_by"]) == (1, False, None)
    assert {statement["status"] for statement in ran.json["statements"]} == {"refuted"}
    assert "'Admitted'" in ran.out
    assert cli("verify").code == 1


@pytest.mark.parametrize("name", ["claim-4.toml", "coq/Spec.v"])
def test_a_file_that_cannot_be_read_is_an_error(proofs, cli, name):
    (proofs / name).unlink()
    (proofs / name).mkdir()
    ran = cli("verify", "claim-4", "--json")
    assert (ran.code, ran.json["error"]["file"]) == (2, str(proofs / name))


def test_a_comment_in_the_project_file_names_no_file(proofs):
    edit(proofs / "coq/_CoqProject", "Spec.v", "# not Old.v\nSpec.v")
    assert certify.verify("claim-4").verified


def test_a_file_cannot_hide_behind_the_name_of_the_questions(proofs):
    edit(proofs / "coq/_CoqProject", "Main.v", "Assumptions.v Main.v")
    with pytest.raises(Rejected, match=r"Assumptions\.v is kept"):
        coq_build.sources(proofs / "coq", "")


def test_words_above_a_statement_that_is_commented_out_do_not_count(proofs):
    edit(proofs / "coq/Spec.v", "(** Claim 4:", "Definition claim_4 := True.\n(* (** Claim 4:")
    (statement,) = certify.verify("claim-4").statements
    assert any("twice" in check.failure for check in statement.checks if check.failure)


def test_the_project_file_lists_every_file():
    files = coq_build.sources(formal.folder(), "")
    on_disk = {file.name for file in formal.folder().glob("*.v")}
    assert set(files) == on_disk | {coq_build.TABLE_SOURCE}


def test_the_export_is_not_replaced_without_coq(proofs, monkeypatch, capsys):
    assert regenerate.main() == 0
    monkeypatch.setenv("PATH", "")
    export = proofs / "coq/Generated.v"
    export.write_text("stale")
    assert (regenerate.main(), export.read_text()) == (2, "stale")
    assert "apt-get install coq" in capsys.readouterr().err


def test_make_proofs_needs_coq_after_any_change_to_the_proof(proofs, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    edit(proofs / "coq/Sums.v", "Qed.", "Defined.")
    assert regenerate.main() == 2
    assert "apt-get install coq" in capsys.readouterr().err


def test_a_crash_in_make_proofs_is_no_refusal(proofs, monkeypatch, capsys):
    monkeypatch.setattr(regenerate, "find_witnesses", lambda statement: 1 / 0)
    assert regenerate.main() == 2
    assert "ZeroDivisionError" in capsys.readouterr().err


def test_the_export_is_replaced_once_coq_accepts_it(built_again, proofs):
    export = proofs / "coq/Generated.v"
    shipped = export.read_text()
    export.unlink()
    assert (regenerate.main(), export.read_text()) == (0, shipped)


def check_small_proof(proof, before="", exported=("Claim1.leaf",)):
    """A proof in the same form as the real one, of one statement from one leaf."""
    files = {
        "Spec.v": "Definition claim_1 := 1 <= 2.",
        "Generated.v": "Module Claim1. Lemma leaf : 1 <= 2. Proof. auto. Qed.\n"
        "Definition values := 7. End Claim1.",
        "Main.v": f"From Certify Require Import Spec Generated. {before}\n"
        f"Theorem values_hold : True. Proof. exact I. Qed. Theorem claim_1_holds : {proof}",
    }
    return coq_build.check(files, ["claim-1"], exported, None)


HONEST = "claim_1. Proof. exact Claim1.leaf. Qed."
FROM_FALSE = "claim_1. Proof. refine (proj1 (conj Claim1.leaf hole)). Qed."


def test_a_list_of_values_that_nothing_confirms_is_refused(with_coq):
    with pytest.raises(Rejected, match=r"Claim1\.values$"):
        check_small_proof(HONEST, exported=["Claim1.leaf", "Claim1.values"])


@pytest.mark.parametrize(
    ("theorem", "code"),
    [("claim_1. Proof. exact I. Qed.", 0), ("claim_1. Admitted.", 1), ("0 = 0. auto. Qed.", 1)],
)
def test_make_coqchk_can_fail(tool, tmp_path, theorem, code):
    tool("coqchk")
    folder = tmp_path / "proofs/coq"
    folder.mkdir(parents=True)
    shutil.copytree(Path(__file__).parents[2] / "tools", tmp_path / "tools")
    (folder / "_CoqProject").write_text("-Q . Certify\nSpec.v\nMain.v\n")
    (folder / "Spec.v").write_text("Definition claim_1 := True.\n")
    (folder / "Main.v").write_text(
        f"From Certify Require Import Spec. Theorem claim_1_holds : {theorem}\n"
    )
    ran = subprocess.run(["sh", tmp_path / "tools/coqchk.sh"], capture_output=True)
    assert ran.returncode == code, ran.stderr


def test_a_small_proof_is_accepted(with_coq):
    assert check_small_proof(HONEST, "(* Nothing is Admitted. *)").axioms == []


@pytest.mark.parametrize(
    ("proof", "before", "reason"),
    [
        ("claim_1. Proof. Admitted.", "", "'Admitted'"),
        (HONEST, "Lemma unused : False. Admitted.", "'Admitted'"),
        (HONEST, "Axiom unused : False.", "'Axiom'"),
        (FROM_FALSE, "Hypothesis hole : False.", "rejects Main.v"),
        (HONEST, "Hypothesis unused : False.", "rejects Main.v"),
        (HONEST, 'Load "elsewhere".', "'Load'"),
        (FROM_FALSE, "Require Import Classical. Definition hole := classic.", "assumed.*classic"),
        (
            FROM_FALSE,
            "Unset Guard Checking. Fixpoint hole (n : nat) : False := hole n.",
            "assumed.*Main.hole",
        ),
        ("claim_1. Proof. unfold claim_1. auto. Qed.", "", "uses Claim1.leaf"),
        ("True. Proof. exact I. Qed.", "", "rejects Assumptions.v"),
        ("claim_1. Proof. exact I. Qed.", "", "rejects Main.v"),
    ],
)
def test_a_small_proof_with_a_hole_is_refused(with_coq, proof, before, reason):
    with pytest.raises(Rejected, match=reason):
        check_small_proof(proof, before)


def compile_changed(built, name, old, new):
    """Compile a file again, against a copy of the export with one value changed."""
    shipped = coq_build.read(built, coq_build.GENERATED)
    assert old in shipped
    files = {
        "Changed.v": shipped.replace(old, new, 1),
        "Again.v": coq_build.read(built, name).replace(" Generated ", " Changed "),
    }
    if old == new:
        compile_in(built, files)
    else:
        with pytest.raises(Rejected, match=r"Again\.v"):
            compile_in(built, files)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(15, (188159/16384", "(15, (188161/16384"),
        ("(64, [2;", "(64, [2;"),  # no change, so that the others fail for their own reason
        ("(64, [2; 5; 10; 19; 36])", "(64, [2; 5; 10; 19; 37])"),
        ("[0; 1]], (127/64)", "[0; 1]], (2)"),
        ("[0; 1]], (2)%R", "[0; 1]], (127/64)%R"),
        (
            "Definition poured_sizes := [\n  ([[0; 1]], (1)",
            "Definition poured_sizes := [\n  ([[0; 1]], (2)",
        ),
    ],
)
def test_coq_refuses_a_wrong_value(built, old, new):
    compile_changed(built, "Values.v", old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(3, (19/27)", "(3, (19/27)"),  # no change
        ("(3, (19/27)", "(3, (20/27)"),
        ("([3; 2], (511/729)", "([3; 2], (510/729)"),
        ("([3; 2; 6], (4/27)", "([3; 2; 6], (5/27)"),
        ("(19/3)%R", "(20/3)%R"),
    ],
)
def test_coq_refuses_a_wrong_value_at_a_higher_degree(built, old, new):
    compile_changed(built, "AnyDegreeValues.v", old, new)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("ThreeBounded.v", "(511/729)%R);\n  ([[0", "(511/729)%R);\n  ([[0"),  # no change
        ("ThreeBounded.v", "(511/729)%R);\n  ([[0", "(510/729)%R);\n  ([[0"),
        ("ThreeReached.v", "table_sizes := [\n  ([", "table_sizes := [\n  ([[99]; "),
    ],
)
def test_coq_refuses_a_wrong_value_at_degree_3(built, name, old, new):
    compile_changed(built, name, old, new)
