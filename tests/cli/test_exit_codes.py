"""Exit 1 means refuted and nothing else, and exit 0 that everything was written."""

import contextlib
import gc
import io
import json
import os
import signal
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import pytest
from shell import PYTHON, sh

import certify
from certify.cli import main

pytestmark = pytest.mark.usefixtures("desk")
COMMAND = [sys.executable, "-m", "certify"]
PRINTING = [
    "certify --help",
    "certify --version",
    "certify audit --help",
    "certify table --upto 300",
    "certify audit trace --json",
    "certify audit refuted",
    "certify audit trace --certificate -",
    "certify audit trace --format csv",
    "certify check good",
    "certify run trace",
    "certify generate path -n 3",
    "kernel good",
    "kernel cut",
    "kernel --help",
]


@pytest.mark.parametrize("command", [*PRINTING, "certify verify claim-4"])
def test_a_disk_that_has_no_room_for_the_last_byte(command):
    size = len(sh(command).stdout.encode())
    for unbuffered in False, True:
        ran = sh(f"{command} > out", unbuffered, room=size - 1)
        assert (ran.returncode, "File too large" in ran.stderr) == (2, True)
        assert "Traceback" not in ran.stderr


@pytest.mark.parametrize("command", PRINTING[3:])
def test_a_closed_standard_output(command):
    ran = sh(f"{command} >&-")
    assert (ran.returncode, ran.stderr.startswith("error: standard output")) == (2, True)


def test_the_library_writes_to_a_standard_output_that_takes_only_text(monkeypatch):
    monkeypatch.setattr(sys, "stdout", text := io.StringIO())
    certify.audit("trace", certificate="-")
    assert text.getvalue() == Path("good").read_text()


@pytest.mark.parametrize(
    ("script", "code"),
    [
        ("certify check good 2>&-", 0),
        ("certify audit warned 2>&-", 0),
        ("certify check cut 2>&-", 1),
        ("certify check absent 2>&-", 2),
        ("certify check 2>&-", 2),
        ("kernel good 2>&-", 0),
        ("kernel absent 2>&-", 2),
        ("kernel 2>&-", 2),
        ("certify audit - <&-", 2),
        ("certify audit trace --certificate /dev/stderr 2>&-", 2),
        ("certify check good 2>/dev/full", 0),
        ("certify audit warned 2>/dev/full", 2),
        ("kernel weak 2>/dev/full", 1),
        ("certify audit refuted --report - 2>/dev/full >/dev/null", 2),
        ("certify audit trace --format csv 2>/dev/full", 2),
        ("certify audit trace >/dev/full 2>&1", 2),
        ("certify audit absent --json >/dev/full 2>&1", 2),
        ("kernel good >/dev/full 2>&1", 2),
    ],
)
def test_streams_that_are_closed_or_full(script, code):
    ran = sh(script)
    assert ran.returncode == code
    assert not any(word in ran.stdout for word in ("error:", "warning:", "usage:"))
    assert "Traceback" not in ran.stderr


def test_no_message_lands_in_a_file_on_a_free_descriptor():
    assert sh("certify run trace -o log >&- 2>&-").returncode == 0
    assert Path("log").read_text() == sh("certify run trace").stdout


def test_a_pause_in_an_input_that_does_not_block_is_not_its_end(monkeypatch):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    os.write(writer, b"a b\n" * 100)
    with open(reader) as stream, pytest.raises(certify.CertifyError, match="block"):
        monkeypatch.setattr(sys, "stdin", stream)
        certify.audit("-")
    os.close(writer)


@pytest.mark.parametrize(
    "error", [MemoryError, RecursionError, ImportError, KeyError, OSError, SystemExit]
)
def test_any_exception_is_an_error(cli, monkeypatch, error):
    def fail(*_, **__):
        raise error(1)

    monkeypatch.setattr("certify.cli.commands.check.check_file", fail)
    ran = cli("check", "good", "--json")
    assert (ran.code, ran.json["verdict"]) == (2, "error")
    assert ran.err == f"error: {ran.json['error']['cause']}\n"


@pytest.mark.parametrize("command", ["certify check", "kernel"])
def test_memory_that_really_runs_out(command):
    names = "print(json.dumps({'names': [f'{i}-{j}' * 50 for j in range(5000)]}))"
    endless = f'{PYTHON} -c "import json\nfor i in range(400): {names}" 2>/dev/null'
    ran = sh(f"{{ cat cut; echo; {endless}; }} | (ulimit -v 200000; {command} -)")
    assert (ran.returncode, ran.stderr) == (2, "error: out of memory\n")


@pytest.mark.parametrize(
    ("package", "command", "words"),
    [
        ("matplotlib", "table --plot a.svg", "matplotlib, which is installed but does not load"),
        ("sympy", "verify", "AttributeError: built for another numpy"),
        ("jinja2", "audit trace --report page", "AttributeError: built for another numpy"),
    ],
)
def test_a_dependency_that_is_broken(package, command, words):
    Path(f"{package}.py").write_text("raise AttributeError('built for another numpy')")
    ran = sh(f"certify {command}")
    assert (ran.returncode, words in ran.stderr, ran.stderr.count("\n")) == (2, True, 1)


def test_the_least_matplotlib_is_one_that_works_beside_numpy_2():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    (wanted,) = project["project"]["optional-dependencies"]["plot"]
    assert tuple(map(int, wanted.removeprefix("matplotlib>=").split("."))) >= (3, 8, 4)


@pytest.mark.parametrize(
    "command",
    [
        "audit --json",
        "audit trace --nonsense --format json",
        "audit trace --json --certificate - --report -",
        "table --upto 0 --format json",
        "audit warned --json 2>/dev/full",
        "check absent --json 2>&-",
    ],
)
def test_every_error_is_in_the_json(command):
    ran = sh(f"certify {command}")
    assert (ran.returncode, json.loads(ran.stdout)["verdict"]) == (2, "error")


def start_an_audit(number, disposition):
    """One that waits for more input, with its spare files open."""
    process = subprocess.Popen(
        [*COMMAND, "audit", "-", "--certificate", "good", "--picture", "new.svg"],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(number, disposition),
    )
    while len(list(Path().glob("*.partial"))) < 2:
        assert process.poll() is None
        time.sleep(0.01)
    return process


@pytest.mark.parametrize("name", ["SIGHUP", "SIGQUIT"])
def test_a_signal_leaves_no_spare_file(name):
    before = {file: file.read_bytes() for file in Path().iterdir()}
    with start_an_audit(number := getattr(signal, name), signal.SIG_DFL) as process:
        # Python handles a signal that comes just before a read only when that read returns.
        for _ in range(20):
            process.send_signal(number)
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(timeout=3)
        assert process.returncode == 130
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM])
def test_a_signal_that_was_ignored_stays_ignored(number):
    with start_an_audit(number, signal.SIG_IGN) as process:
        process.send_signal(number)
        process.communicate(b"a b\n")
    assert (process.returncode, certify.check("good").arrivals) == (0, 1)


@pytest.mark.parametrize("certificate", ["good", "absent"])
def test_main_restores_what_it_changed(monkeypatch, certificate):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="ascii"))

    def state():
        handlers = list(map(signal.getsignal, signal.valid_signals()))
        streams = sys.stdout, sys.stdout.encoding, sys.stderr
        return handlers, gc.get_threshold(), streams

    before = state()
    main(["check", certificate])
    assert state() == before


@pytest.mark.parametrize("module", ["zlib", "json", "argparse"])
def test_a_broken_import_at_the_start_is_no_refutation(module):
    code = f"import sys; sys.modules[{module!r}] = None; from certify.cli import main; exit(main())"
    ran = subprocess.run([sys.executable, "-c", code, "check", "good"], capture_output=True)
    assert ran.returncode == 2
    assert ran.stderr.startswith(b"error: ")
    assert module.encode() in ran.stderr
