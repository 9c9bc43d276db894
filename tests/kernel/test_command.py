"""`python -m certify.kernel`: 1 means refuted, and 0 that the claim holds and was reported."""

import io
import json
import os
import select
import subprocess
import sys
from pathlib import Path

import pytest
from forge import emitted, head, seal
from oracle import path

from certify.kernel import certificate
from certify.kernel.__main__ import main
from certify.kernel.streams import write_all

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
    assert ("not proved" in out, err) == (False, "")
    assert "fair, independent coins" in out  # which only version 1 assumes
    assert main([proof(ratio="1")]) == 1
    assert capsys.readouterr().out == "refuted: line 4, step 1: alpha + beta >= ratio: eta < 1\n"
    assert main([proof(ratio="100", tolerance="100")]) == 0
    assert "P >= (eta) * OPT" in (out := capsys.readouterr().out)
    assert "not proved: the stated ratio 100" in out
    assert main([str(write(json.dumps(head())))]) == 1
    assert "refuted: line 1: end" in capsys.readouterr().out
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
    assert main([proof(ZEROS, **claim), "--ratio", "1/2"]) == 1
    assert capsys.readouterr() == ("refuted: ratio >= required ratio: 0 < 1/2\n", "")
    assert main([proof(ZEROS, **claim)]) == 0
    assert capsys.readouterr().err.startswith("warning: the ratio proved is below half-half's own")


def test_a_failed_step_is_reported_before_a_low_ratio(proof, capsys):
    assert main([proof(ZEROS), "--ratio", "1"]) == 1
    assert "step 1: alpha + beta >= ratio" in capsys.readouterr().out


@pytest.mark.parametrize(("algorithm", "own"), [("half-half", "eta"), ("water-level", "3/4")])
def test_the_warning_starts_past_ten_to_the_minus_twelve(proof, capsys, algorithm, own):
    for gap, options, warns in (
        ("1e-12", [], False),
        ("1e-12 - 1e-99", [], True),
        ("1/2", ["--ratio", "1/5"], False),
    ):
        assert main([proof(algorithm=algorithm, ratio=f"{own} - {gap}"), *options]) == 0
        assert bool(capsys.readouterr().err) == warns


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
        ({"ratio": "1/2"}, "stderr", 0),
        ({"ratio": "1"}, "stderr", 1),
    ],
)
def test_a_closed_stream(proof, capsys, monkeypatch, claim, closed, code):
    with monkeypatch.context() as patch:
        patch.setattr(sys, closed, None)
        assert main([proof(**claim)]) == code
    assert "warning" not in capsys.readouterr().out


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
