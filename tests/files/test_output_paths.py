"""What an output's path may be, and that no file is lost or left half replaced.

A descriptor's name is only given to a process whose descriptor is a pipe or a file of the test.
"""

import gzip
import os
from pathlib import Path

import pytest
from shell import sh

import certify

pytestmark = pytest.mark.usefixtures("desk")
WRITERS = [
    "generate path -n 1 -o",
    "run trace -o",
    "audit trace --certificate",
    "audit trace --report",
    "audit trace --picture",
    "table --upto 3 --plot",
    "verify claim-4 --latex",
]
MANY = "".join(f"v{i} v{i + 1}\n" for i in range(60_000))


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize(
    "ending",
    [
        "/dev/stdout >> log",
        "/dev/fd/1 >> log",
        "/proc/self/fd/1 >> log",
        "/dev/fd/7 7>> log",
        "/proc/$$/fd/8",
        "log >> log",
    ],
)
def test_a_descriptor_is_never_truncated(cli, ending):
    Path("log").write_text("earlier\n")
    ran = sh(f"exec 8>> log; certify generate path -n 1 -o {ending}; exit $?")
    assert ran.returncode == 0
    assert Path("log").read_text() == "earlier\n" + cli("generate", "path", "-n", 1).out


@pytest.mark.parametrize("writer", WRITERS)
def test_every_output_can_be_a_link_to_standard_output(writer):
    Path("link.svg").symlink_to("/dev/stdout")
    Path("log").write_text("earlier\n")
    ran = sh(f"certify {writer} link.svg >> log")
    text = Path("log").read_text("utf-8")
    assert ran.returncode == 0
    assert text.startswith("earlier\n")
    assert text.rstrip().endswith(("}", "</html>", "</svg>"))
    assert ran.stderr or writer.startswith("generate")


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/3 3>&1", "out"])
def test_another_name_for_standard_output_acts_as_the_dash(name):
    ran = sh(f"certify audit trace > out --certificate {name}")
    assert (ran.returncode, Path("out").read_text()) == (0, Path("good").read_text())
    assert "VERIFIED" in ran.stderr


def test_a_name_in_gz_is_compressed_even_on_standard_output():
    assert sh("certify audit trace --certificate out.gz > out.gz").returncode == 0
    assert gzip.decompress(Path("out.gz").read_bytes()) == Path("good").read_bytes()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("audit trace >> trace", "also the input"),
        ("audit trace --json >> trace", "also the input"),
        ("audit - < trace >> trace", "also the input"),
        ("run trace >> trace", "also the input"),
        ("run trace -o /dev/fd/5 5>> trace", "also the input"),
        ("check good >> good", "also the input"),
        ("check good --trace trace >> trace", "also the input"),
        ("verify --ratio 1/2 --alpha trace >> trace", "also the input"),
        ("audit trace --certificate - --report /dev/stdout", "another output"),
        ("audit trace --certificate /dev/stdout --format csv", "another output"),
        ("audit trace --certificate good --report /dev/fd/5 5>> good", "another output"),
        ("audit trace --report new --certificate /dev/fd/3", "/dev/fd/3"),
        ("audit trace --certificate weak >&-", "closed"),
        ("verify claim-4 --smtlib /dev/stdout", "folder"),
    ],
)
def test_outputs_that_would_spoil_something(command, words):
    before, ran = contents(), sh(f"certify {command}")
    assert (ran.returncode, ran.stdout, words in ran.stderr) == (2, "", True)
    assert contents() == before


BAD_PATHS = ["", "nodir/", "nodir/.", "nodir/../a.svg", "good/", "good/a.svg", "folder.svg"]
BAD_PATHS += ["locked.svg", "to-locked.svg", "loop.svg", "x" * 300 + ".svg"]


@pytest.fixture
def obstacles(desk):
    Path("folder.svg").mkdir()
    Path("locked.svg").write_text("earlier")
    Path("locked.svg").chmod(0o444)
    for link, target in ("to-locked", "locked.svg"), ("loop", "loop.svg"):
        os.symlink(target, f"{link}.svg")


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("path", BAD_PATHS, ids=lambda path: path[:16])
def test_a_bad_output_is_refused_before_any_work(cli, obstacles, monkeypatch, writer, path):
    for name in "audit.audit_and_write", "verify.verify", "table.table":
        monkeypatch.delattr(f"certify.cli.commands.{name}")
    before, ran = contents(), cli(*writer.split(), path)
    assert (ran.code, ran.out) == (2, "")
    assert (f"{path}: cannot write it" if path else "is empty") in ran.err
    assert contents() == before


@pytest.mark.parametrize("keyword", ["certificate", "picture"])
@pytest.mark.parametrize("path", [*BAD_PATHS, "a\0.svg"], ids=lambda path: repr(path[:16]))
def test_the_library_refuses_them_too(obstacles, keyword, path):
    before = contents()
    with pytest.raises(certify.CertifyError, match=r"cannot write it|is empty"):
        certify.audit("trace", **{"certificate": "weak", "picture": "new.svg", keyword: path})
    assert contents() == before


@pytest.mark.parametrize(
    "command",
    [
        "audit",
        "check",
        "run",
        "check good --trace",
        "check cut --trace",
        "verify --ratio 1/2 --alpha",
    ],
)
@pytest.mark.parametrize("path", ["", ".", "absent", "trace/"])
def test_a_bad_input_is_never_skipped(cli, command, path):
    assert cli(*command.split(), path)[:2] == (2, "")


def test_an_empty_value_is_never_taken_for_none(cli):
    for command in "check good --ratio", "audit trace --ratio", "verify --ratio", "verify --smtlib":
        assert cli(*command.split(), "").code == 2
    for call in (
        lambda: certify.audit(""),
        lambda: certify.check(""),
        lambda: certify.check("cut", trace=""),
        lambda: certify.verify(ratio="1/2", alpha=""),
    ):
        with pytest.raises(certify.CertifyError, match="is empty"):
            call()


@pytest.mark.parametrize("folder", ["good", "good/below"])
def test_a_bad_folder_is_refused_before_any_work(cli, monkeypatch, folder):
    monkeypatch.delattr("certify.cli.commands.verify.verify")
    assert cli("verify", "--latex", "new", "--smtlib", folder).err.startswith(f"error: {folder}: ")
    assert not Path("new").exists()


def test_one_read_only_script_keeps_all_files_as_they_were(cli):
    assert cli("verify", "claim-4", "--smtlib", "scripts/").code == 0
    for script in (scripts := sorted(Path("scripts").iterdir())):
        script.write_text("earlier")
    scripts[-1].chmod(0o444)
    before, ran = contents(), cli("verify", "claim-4", "--smtlib", "scripts", "--latex", "weak")
    assert (ran.code, "read-only" in ran.err, contents()) == (2, True, before)


@pytest.mark.parametrize(
    "command", ["run trace -o log 2>> log", "audit trace --certificate log >> log 2>&1"]
)
def test_an_output_is_not_mixed_with_notes(command):
    Path("log").write_text("earlier\n")
    assert sh(f"certify {command}").returncode == 2
    earlier, complaint = Path("log").read_text().splitlines()
    assert (earlier, "standard error goes to it too" in complaint) == ("earlier", True)


def test_an_error_in_the_options_is_not_added_to_the_input():
    before = contents()
    assert sh("certify audit trace --json --steps x >> trace").returncode == 2
    assert contents() == before


def test_outputs_take_their_names_together():
    before = contents()
    ran = sh("certify audit trace --certificate weak --picture a.svg --report page", room=5000)
    assert (ran.returncode, ran.stderr) == (2, "error: page: cannot write it: File too large\n")
    assert contents() == before


def test_a_fault_elsewhere_is_not_blamed_on_an_output():
    def arrivals():
        yield "a", "b"
        raise FileNotFoundError("the caller's own")

    with pytest.raises(FileNotFoundError):
        certify.audit(arrivals(), certificate="new")


@pytest.mark.parametrize("command", ["run many --duals", "audit many --steps all --report page"])
def test_a_full_temporary_folder_is_named(command):
    Path("many").write_text(MANY.replace("v", "v" * 40))
    ran = sh(f"certify {command}", room=100_000)
    assert (ran.returncode, ran.stdout) == (2, "")
    assert ran.stderr.startswith("error: the folder for temporary files: cannot keep")


@pytest.mark.parametrize("ending", ["a b c\n", "v1 v2\nv1,v2\n"], ids=["error", "doubt"])
def test_run_sends_no_part_of_a_log_before_a_late_error(cli, ending):
    Path("many").write_text(MANY + ending)
    assert cli("run", "many", "--strict")[:2] == (2, "")


def test_a_refuted_trace_sends_no_certificate_to_standard_output(cli):
    assert cli("audit", "refuted", "--certificate", "-")[:2] == (1, "")


@pytest.mark.parametrize(
    ("command", "spoiled"),
    [
        ("certify audit warned", "warned"),
        ("certify audit - < warned", "warned"),
        ("certify audit warned --nonsense", "warned"),
        ("certify audit warned --json", "warned"),
        ("certify run trace", "trace"),
        ("certify check good --trace trace", "trace"),
        ("certify check good --trace=trace --explain", "trace"),
        ("certify check good --format csv", "good"),
        ("certify verify --ratio 0.7 --alpha trace", "trace"),
        ("certify expect trace --rule refuted:mine", "refuted"),
        ("kernel good --ratio x", "good"),
    ],
)
def test_standard_error_never_spoils_an_input(desk, command, spoiled):
    before = (desk / spoiled).read_bytes()
    ran = sh(f"{command} 2>> {spoiled}")
    assert (ran.returncode, "error" in ran.stdout) == (2, True)
    assert sh(f"{command} >> {spoiled} 2>&1").returncode == 2
    assert (desk / spoiled).read_bytes() == before
