"""The two statements on degree 3, and `verify` on a user's own table or program."""

import json
import re
from fractions import Fraction

import level_tables
import pytest
from coq_files import compile_in
from level_tables import SAMPLES, SHIPPED, changed, half_half, idle

import certify
from certify.algorithms import table_play
from certify.export import coq_build, coq_own, coq_table
from certify.instances import known_bounds
from certify.kernel.errors import CertifyError, Rejected
from certify.paper.extensions import table_runs
from certify.traces.level_tables import as_text, read_level_table
from certify.traces.programs import program_of

PROGRAM = SHIPPED.with_name("degree-3-program.txt")
NINE = "a b c\nd e f\ng h i\nb e h\nc f i\ne\nf\nh\ni\n"


def replace_in(file, old, new):
    text = file.read_text("utf-8")
    assert old in text
    file.write_text(text.replace(old, new, 1), "utf-8")


def failures(name):
    (statement,) = certify.verify(name).extensions
    assert statement.status == "refuted"
    return " ".join(check.failure for check in statement.checks if check.failure)


class TestTheStatements:
    def test_the_argument_comes_first(self, cli):
        ran = cli("verify", "degree-3-algorithm", "degree-3-bound")
        order = "0.6817.*Argument.*correlated.*The levels.*0.684132.*Argument.*siblings.*argued"
        assert ran.code == 0 and re.search(f"(?s){order}", ran.out)

    @pytest.mark.parametrize(
        ("old", "new", "cause"),
        [
            ('"0.518519", "0.481481"', '"0.6", "0.4"', "cover: row 1,"),
            ('"before": [0, 0, 2]', '"before": [0, 0, 3]', "one row for each case: row 2,"),
            ('"ratio": "0.6817"', '"ratio": "0.69"', "levels"),
        ],
    )
    def test_a_forged_table(self, proofs, old, new, cause):
        replace_in(proofs / SHIPPED.name, old, new)
        assert cause in failures("degree-3-algorithm")

    def test_a_true_table_with_a_lower_ratio(self, proofs):
        (proofs / SHIPPED.name).write_bytes((SAMPLES / "levels-v1-clean.json").read_bytes())
        assert "degree and ratio" in failures("degree-3-algorithm")

    def test_another_program(self, proofs):
        (proofs / PROGRAM.name).write_text(NINE)
        assert "size and bound" in failures("degree-3-bound")

    def test_the_same_program_in_another_order_is_not_what_coq_accepted(self, proofs):
        replace_in(proofs / PROGRAM.name, "p000 p100 p200", "p000 p200 p100")
        assert "Generated.v" in failures("degree-3-bound")

    def test_a_running_rule_that_is_not_the_table_s(self, monkeypatch):
        thirds = (Fraction(1, 3),) * 3
        monkeypatch.setattr(table_play, "SPLIT_PICK", table_play.SPLIT_PICK | {True: thirds})
        assert re.search("above y.*Generated.v", failures("degree-3-algorithm"))

    def test_a_bound_that_is_quoted_wrongly(self, monkeypatch):
        monkeypatch.setattr(known_bounds, "DEGREE_3_REACHED", Fraction("0.684"))
        monkeypatch.setattr(known_bounds, "DEGREE_3_BOUND", Fraction("0.682"))
        assert "lower bounds by degree" in failures("degree-3-algorithm")
        assert "proved upper bounds" in failures("degree-3-bound")

    def test_the_instances_that_coq_confirms_meet_many_laws(self):
        table, met = read_level_table(SHIPPED), set()
        play = table_play.TablePlay(table)
        for instance in table_runs.instances(3):
            standings = {}
            for names in instance:
                met.add(tuple(sorted(standings[v].level if v in standings else 0 for v in names)))
                play.step(standings, names, names)
        assert {(0, 0, 0), (0, 0, 1), (1, 1, 2), (1, 2, 2), (2, 2, 2)} <= met

    def test_the_table_is_written_as_it_is_read(self):
        assert as_text(read_level_table(SHIPPED)) == SHIPPED.read_text("utf-8")


class TestATable:
    def test_one_that_holds(self, cli, write):
        path = write(json.dumps(half_half()))
        ran, result = (
            cli("verify", "--levels", path),
            cli("verify", "--levels", path, "--json").json,
        )
        assert ran.code == 0 and re.search(r"VERIFIED: .*11/16·OPT.*at most 2", ran.out)
        check = result["levels_check"]
        assert (check["degree"], check["ratio"]["exact"], check["holds"]) == (2, "11/16", True)
        assert (result["verdict"], result["formal"], result["statements"]) == (
            "verified",
            False,
            [],
        )

    def test_one_that_fails(self, cli, write):
        path = write(json.dumps(changed(half_half(), {"rows 3 after": [1, 2]})))
        ran = cli("verify", "--levels", path)
        assert ran.code == 1 and "VERIFIED" not in ran.out
        assert "'product' fails: row 4, from the levels [1, 1] to [1, 2]" in ran.out
        failure = cli("verify", "--levels", path, "--json").json["levels_check"]["failure"]
        assert (failure["row"], failure["condition"]) == (4, "product")
        assert "row 4" in repr(certify.verify(levels=path))

    def test_a_ratio_is_asked_of_the_table_and_not_of_half_half(self, cli, write):
        path = write(json.dumps(half_half()))
        assert cli("verify", "--levels", path, "--ratio", "11/16").code == 0
        ran = cli("verify", "--levels", path, "--ratio", "0.7")
        assert ran.code == 1 and "VERIFIED" not in ran.out and "below 0.7" in ran.out
        assert cli("verify", "--adversary", write(NINE, "nine"), "--ratio", "0.7").code == 2
        assert cli("verify", "--levels", path, "--ratio", "0.6", "--alpha", path).code == 2

    def test_a_file_that_is_no_table(self, cli, write):
        path = write('{"format": "certify-levels",\n "version": 1,,}')
        error = cli("verify", "--levels", path, "--json").json["error"]
        assert (error["file"], error["line"]) == (str(path), 2)

    def test_it_needs_the_proof_on_record(self, cli, write, proofs):
        replace_in(proofs / "coq/TableRatio.v", "Qed.", "Admitted.")
        for option, text in ("--levels", json.dumps(half_half())), ("--adversary", NINE):
            ran = cli("verify", option, write(text))
            assert ran.code == 1 and "TableRatio.v" in ran.out

    def test_with_statements_and_a_program(self, cli, write):
        table = write(json.dumps(changed(half_half(), {"ratio": 1})), "table")
        ran = cli("verify", "claim-4", "--levels", table, "--adversary", write(NINE))
        words = [line.partition(":")[0] for line in ran.out.splitlines()[-3:]]
        assert (ran.code, words) == (1, ["VERIFIED", "REFUTED", "VERIFIED"])
        assert cli("verify", "--levels", table, "--witnesses").code == 2


class TestAProgram:
    def test_the_one_that_ships(self, cli):
        check = cli("verify", "--adversary", PROGRAM, "--json").json["adversary_check"]
        assert (check["degree"], check["status"]) == (3, "proved")
        exact = "422570085080605/617673396283947"
        assert check["bound"] == {"exact": exact, "decimal": "0.684131917650"}

    def test_coq_is_not_given_a_long_one(self, cli, write):
        path = write("".join(f"{n} {n + 1}\n" for n in range(250)) + "250\n")
        assert cli("verify", "--adversary", path).code == 0
        assert "up to 250 gates" in cli("verify", "--adversary", path, "--formal").err

    @pytest.mark.parametrize(
        "data",
        [
            NINE.encode(),
            NINE.replace(" ", ",").replace("\n", ",,\r\n").encode("utf-8-sig"),
            f"# nine\n\n{NINE}".replace(" ", "\t").replace("c\n", "c # é\n").encode("utf-16"),
            f"```text\n{NINE}```\n".replace("a b", "#N/A b").encode(),
            "".join(
                f"{{{', '.join(line.split())}}} #gate\n" for line in NINE.splitlines()
            ).encode(),
        ],
        ids=["plain", "spreadsheet", "wide", "fenced", "braces"],
    )
    def test_as_people_save_it(self, write, data):
        evidence = certify.verify(adversary=write(data)).adversary_check.evidence
        assert evidence["bound"] == Fraction(511, 729)

    def test_the_verdict_rounds_up(self, cli, write):
        ran = cli("verify", "--adversary", write("a b c\nb c\nc\n"))
        assert (
            "13/18" in ran.out
            and "integral" in ran.out
            and "above 0.722222222223 at degree 3" in ran.out
        )

    def test_a_large_gate_is_only_argued(self, cli, write):
        path = write("a b c d\nb\nc\nd\n")
        ran = cli("verify", "--adversary", path)
        assert ran.code == 0 and "VERIFIED" not in ran.out and "COMPUTED" in ran.out
        result = certify.verify(adversary=path)
        assert (result.verdict, result.verified) == ("computed", False)
        assert result.adversary_check.evidence["status"] == "argued"
        assert cli("verify", "--adversary", path, "--formal").code == 2

    @pytest.mark.parametrize(
        ("text", "cause"),
        [
            ("# a comment\n\na b\nb a\n", "line 4: the cell 'a' has died"),
            (f"sep=;\n{NINE}", "line 1: 'sep=' is in no gate with another cell"),
            ("", "from 1 to 5,000 gates"),
            ("".join(f"{n}\n" for n in range(5001)), "at most 5,000 gates"),
        ],
        ids=range(4),
    )
    def test_a_file_that_is_no_program(self, cli, write, text, cause):
        ran = cli("verify", "--adversary", write(text))
        assert (ran.code, ran.out) == (2, "") and cause in ran.err


class TestInCoq:
    @pytest.fixture
    def prebuilt(self, formal_run, monkeypatch):
        """Only the user's files are compiled, beside the files of the proof that they ask for."""
        compile_all = coq_build.compile_all

        def compile_own(installed, scratch, files, progress):
            own = {name: text for name, text in files.items() if name.startswith(("Your", "Ass"))}
            for name in files.keys() - own.keys():
                built = formal_run.folder / f"{name}o"
                (scratch / built.name).write_bytes(built.read_bytes())
            compile_all(installed, scratch, own, progress)

        monkeypatch.setattr(coq_build, "compile_all", compile_own)

    @pytest.mark.parametrize("table", [half_half(), idle(3, 1), idle(4)], ids=range(3))
    def test_a_table_becomes_a_theorem(self, prebuilt, cli, write, table):
        result = cli("verify", "--levels", write(json.dumps(table)), "--formal", "--json").json
        assert (result["verdict"], result["formal"]) == ("verified", True)
        ending = f"(at_most {table['degree']}) ({table['ratio']})"
        assert result["levels_check"]["theorem"].endswith(ending)
        assert set(result["axioms"]) <= set(coq_build.REAL_AXIOMS) and result["axioms"]

    @pytest.mark.parametrize("text", [NINE, "a b\nb\n"])
    def test_a_program_becomes_a_theorem(self, prebuilt, write, text):
        result = certify.verify(adversary=write(text), formal=True)
        assert result.verified and result.formal

    @pytest.mark.parametrize(
        "changes",
        [
            {"ratio": "0.69", "levels 0 reserve": "0.31"},
            {"rows 3": ...},
            {"rows 0 pick ab": ["1/2", "0.6"]},
            {"rows 0 cover b ab": "0.49"},
            {"rows 3 after": [1, 2]},
            {"levels 1 floor": "0.01"},
            {"levels 0 floor": "0.37"},
        ],
        ids=str,
    )
    def test_coq_refuses_a_forged_table_by_itself(self, built, changes):
        text = coq_table.source(level_tables.read(changed(half_half(), changes)))
        with pytest.raises(Rejected, match=r"rejects Forged\.v.*valid the_table"):
            compile_in(built, {"Forged.v": text})

    def test_coq_refuses_a_wrong_value_of_the_running_rule(self, prebuilt, write, monkeypatch):
        monkeypatch.setattr(table_runs, "expected_sizes", lambda _: [([[0, 1]], Fraction(2))])
        result = certify.verify(levels=write(json.dumps(half_half())), formal=True)
        assert not result.verified and not result.formal and "YourTheorem.v" in repr(result)

    def test_coq_refuses_a_wrong_bound(self, built):
        forged = program_of((("a", "b"), ("b",)))._replace(bound=Fraction(2, 3))
        with pytest.raises(Rejected, match="gives_bound"):
            compile_in(built, coq_own.on_program(forged).files)

    def test_a_program_that_takes_coq_too_long_has_no_verdict(self, built, monkeypatch):
        monkeypatch.setattr(coq_own, "PROGRAM_SECONDS", 1)
        gates = [tuple(map(str, range(cell, min(cell + 3, 200)))) for cell in range(200)]
        with pytest.raises(CertifyError, match="out of its time"):
            compile_in(built, coq_own.on_program(program_of(tuple(gates))).files)
