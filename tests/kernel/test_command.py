"""`python -m certify.kernel`: 1 means refuted, and 0 that the claim holds and was reported."""

import io
import json
import os
import re
import select
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from forge import emitted, head, seal
from oracle import path

from certify.kernel import certificate
from certify.kernel.__main__ import main
from certify.kernel.exact import parse
from certify.kernel.streams import goes_to, write_all

ZEROS = [{"neighbors": ["a", "b"], "alpha": 0, "beta": 0}]


@pytest.fixture
def proof(write):
    def make(arrivals=(("a", "b"),), **claim):
        return str(write(seal(emitted(arrivals, **claim))))

    return make


def test_its_reports(proof, write, capsys, tmp_path):
    assert main([proof(path(100))]) == 0
    out, err = capsys.readouterr()
    assert "verified: half-half has P >= (eta) * OPT on these 100 arr" in out
    assert ("miss" in out, err) == (False, "")
    assert "fair, independent coins" in out  # which only version 1 assumes
    assert main([proof(ratio="1")]) == 1
    assert re.fullmatch(
        r"refuted: line 4, step 1: .* eta < 1 \[alpha \+ beta >= ratio\]\n", capsys.readouterr().out
    )
    assert main([proof(ratio="100", tolerance="100")]) == 0
    assert "P >= (eta) * OPT" in (out := capsys.readouterr().out)
    assert "1.0e+2" in out.splitlines()[0]  # the largest miss
    assert main([proof(ratio="eta + 1e-9", tolerance="1")]) == 0
    assert "1.0e-9" in capsys.readouterr().out.splitlines()[0]
    assert main([str(write(json.dumps(head())))]) == 1
    assert re.fullmatch(r"refuted: line 1: .* \[end\]\n", capsys.readouterr().out)
    for unreadable in write("a b"), tmp_path / "absent":
        assert main([str(unreadable)]) == 2
        assert capsys.readouterr().err.startswith(f"error: {unreadable}")


@pytest.mark.parametrize(
    ("required", "code"),
    [("eta", 0), ("1e-9", 0), ("eta + 1e-99", 1), ("0", 2), ("-1", 2), ("", 2), ("x", 2)],
)
def test_a_required_ratio(proof, capsys, required, code):
    assert main([proof(), "--ratio", required]) == code
    assert bool(capsys.readouterr().err) == (code == 2)


@pytest.mark.parametrize("claim", [{"ratio": "0"}, {"tolerance": "9"}])
def test_a_certificate_cannot_pick_its_own_bar(proof, capsys, claim):
    for options in [], ["--ratio", "1/2"], ["--ratio", "1e-99"]:
        assert main([proof(ZEROS, **claim), *options]) == 1
        out, err = capsys.readouterr()
        assert re.fullmatch(r"refuted: [^:]* \[ratio >= required ratio\]\n", out)
        assert err == ""


def test_a_failed_step_is_reported_before_a_low_ratio(proof, capsys):
    assert main([proof(ZEROS), "--ratio", "1"]) == 1
    assert re.fullmatch(r".*step 1: .*\[alpha \+ beta >= ratio\]\n", capsys.readouterr().out)


@pytest.mark.parametrize("ratio", ["1/2", "eta - 1/8", "1e-99", "1/3 + 1e-40", "1e-30*eta + 1e-40"])
def test_a_refutation_says_how_to_ask_for_what_is_proved(proof, capsys, ratio):
    assert main([weak := proof(ratio=ratio)]) == 1
    options = shlex.split(capsys.readouterr().out.splitlines()[-1])[-2:]
    assert 0 <= parse(ratio) - parse(options[1]) < parse("1e-12")
    assert main([weak, *options]) == 0


@pytest.mark.parametrize(("spoiler", "other"), [("stdout", "err"), ("stderr", "out")])
def test_no_output_goes_to_the_certificate(proof, capsys, monkeypatch, spoiler, other):
    path = Path(proof())
    before = path.read_bytes()
    with path.open("a") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, spoiler, stream)
        assert main([str(path)]) == 2
        assert main(["--nonsense", str(path)]) == 2
    assert path.read_bytes() == before
    assert getattr(capsys.readouterr(), other).startswith("error: ")


def test_standard_input_is_not_spoiled_either(proof):
    path, kernel = Path(proof()), [sys.executable, "-m", "certify.kernel", "-"]
    before = path.read_bytes()
    with path.open() as source, path.open("a") as sink:
        for stdout in sink, subprocess.DEVNULL:
            ran = subprocess.run(kernel, stdin=source, stdout=stdout, stderr=sink)
            assert (ran.returncode, path.read_bytes()) == (2, before)


def test_bad_usage_is_explained(capsys):
    with pytest.raises(SystemExit, match="2"):
        main([])
    assert "--ratio" in capsys.readouterr().err


def test_only_an_ordinary_file_can_be_spoiled(tmp_path):
    with open(os.devnull, "w") as device, open(tmp_path / "log", "w") as log:
        assert goes_to(device, [os.devnull]) is False
        assert goes_to(log, ["absent", str(tmp_path / "log")])
    assert not goes_to(None, [__file__])


@pytest.mark.parametrize(
    ("error", "message"),
    [(MemoryError, "out of memory"), (RecursionError, "stopped by RecursionError: ")],
)
def test_any_exception_is_an_error(proof, capsys, monkeypatch, error, message):
    def check(_):
        raise error

    monkeypatch.setattr(certificate, "check", check)
    assert main([proof()]) == 2
    assert capsys.readouterr() == ("", f"error: {message}\n")


@pytest.mark.parametrize(
    ("claim", "closed", "code"),
    [
        ({}, "stdout", 2),
        ({"ratio": "1"}, "stdout", 2),
        ({}, "stderr", 0),
        ({"ratio": "1"}, "stderr", 1),
    ],
)
def test_a_closed_stream(proof, capsys, monkeypatch, claim, closed, code):
    with monkeypatch.context() as patch:
        patch.setattr(sys, closed, None)
        assert main([proof(**claim)]) == code
    assert "error" not in capsys.readouterr().out


def test_a_closed_stdout_hides_no_other_error(capsys, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert main([str(tmp_path / "absent")]) == 2
    assert "absent" in capsys.readouterr().err


def test_standard_input_that_does_not_block_is_not_taken_for_cut_short():
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    os.write(writer, json.dumps(head()).encode() + b"\n")
    kernel = [sys.executable, "-m", "certify.kernel", "-"]
    ran = subprocess.run(kernel, stdin=reader, capture_output=True)
    os.close(reader)
    os.close(writer)
    assert (ran.returncode, ran.stdout) == (2, b"")


def test_short_writes_are_completed_and_a_full_pipe_is_waited_for(monkeypatch):
    events = []

    class Narrow(io.RawIOBase):
        def writable(self):
            return True

        def write(self, data):
            if events == [b"ab"]:
                events.append("full")
                return None
            events.append(bytes(data[:2]))
            return len(events[-1])

    monkeypatch.setattr(select, "select", lambda *waited: events.append(waited))
    write_all(stream := io.BufferedWriter(Narrow()), b"abcde")
    assert events == [b"ab", "full", ([], [stream.raw], []), b"cd", b"e"]


@pytest.mark.parametrize(
    ("name", "subject"), [("v1-claimed", "half-half has"), ("v2-custom", "these flows have")]
)
def test_only_version_1_names_an_algorithm(capsys, name, subject):
    assert main([str(Path(__file__).parents[1] / "samples" / f"certificate-{name}.jsonl")]) == 0
    assert capsys.readouterr().out.startswith(f"verified: {subject} P >= ")
