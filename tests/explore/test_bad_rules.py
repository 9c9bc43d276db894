"""A rule that cannot be enumerated exactly gets an error, with its place and what to write."""

import re
import textwrap
from fractions import Fraction

import pytest

import certify

HEAD = "import math, os, random, sys\nSTATE = {}\ndef rule(neighbors, free, memory, rng, own=[]):\n"
FIRST_LINE = 4  # of a rule's body


@pytest.fixture
def failure(cli, write):
    def run(body, trace="a b\nc d\na c\na\n"):
        path = write(HEAD + textwrap.indent(body, "    "), "mine.py")
        ran = cli("expect", write(trace), "--rule", f"{path}:rule", "--json")
        assert ran.code == 2 and ran.json["error"]["file"] == str(path)
        return ran.json["error"]

    return run


@pytest.mark.parametrize(
    ("statement", "advice"),
    [
        ("rng.random() * 2 < 1", "arithmetic"),
        ("1 - rng.random()", "arithmetic"),
        ("-rng.random()", "arithmetic"),
        ("float(rng.random())", "no value"),
        ("math.exp(rng.random())", "no value"),
        ("round(rng.random())", "rng.randrange(n)"),
        ("free[rng.random()]", "no value"),
        ("f'{rng.random():.2f}'", "repr(x)"),
        ("rng.uniform(0, 1)", "rng.random() < Fraction(c, b)"),
        ("rng.getrandbits(1)", "rng.randrange(2 ** k)"),
        ("rng.gauss(0, 1)", "choice, choices"),
        ("rng.choices('ab', [rng.random(), 1])", "rng.randint"),
        ("rng.randrange(10**30)", "100,000 outcomes"),
        ("while rng.random() < 0.5: pass", "rng.choice(free)"),
        ("while rng.randrange(3) != 0: pass", "rng.choice(free)"),
        ("while rng.randrange(3) != 2: pass", "rng.choice(free)"),
        ("random.random()", "`random`"),
        ("import numpy; numpy.random.rand()", "`numpy.random`"),
    ],
)
@pytest.mark.parametrize("is_caught", [False, True])
def test_what_cannot_be_enumerated(failure, statement, advice, is_caught):
    handler = "except BaseException: pass" if is_caught else "finally: pass"
    error = failure(f"try:\n    {statement}\n{handler}\nreturn None\n")
    assert advice in error["cause"] and error["line"] == FIRST_LINE + 1
    assert re.search(r"step 1\b.*\{a, b\}", error["cause"])


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("return 'a'", "'a'.*taken"),
        ("return 'b'", "'b'.*neighbour"),
        ("return 0", r" 0\b.*neighbour"),
        ("return list(free)", r"\[\].*neighbour"),
        ("return free[0]", "IndexError"),
        ("sys.exit(1)", "SystemExit: 1"),
    ],
)
def test_a_wrong_answer(failure, statement, cause):
    error = failure(f"if not free:\n    {statement}\nreturn rng.choice(free)\n")
    assert re.search(cause, error["cause"]) and error["line"] == FIRST_LINE + 1
    for token in "step 3", "{a, b} {c, d} {a, c}", "trace, line 3", "free = ()":
        assert token in error["cause"]


@pytest.mark.parametrize(
    "body",
    [
        "return free[os.urandom(1)[0] % len(free)] if free else None",
        "return random.Random().choice(free) if free else None",
        "own.append(1)\nreturn free[len(own) % len(free)] if free else None",
        "own.append(1)\nmemory['calls'] = len(own)",
        "own.append(1)\nrng.randrange(len(own))",
        "return min(free, key=lambda v: STATE.setdefault(v, rng.random()), default=None)",
        # Only an arrival that comes later changes what the first call does.
        "STATE[neighbors] = 1\nreturn free[0] if free and ('a',) not in STATE else None",
    ],
)
def test_randomness_or_state_of_its_own(failure, body):
    assert re.search(r"memory.*global", failure(body)["cause"])


def test_state_that_repetition_cannot_show_gets_a_warning():
    def rule(neighbors, free, memory, rng, offers={}):  # noqa: B006
        for name in neighbors:
            offers[name] = offers.get(name, 0) + 1
        return min(free, key=offers.get)

    (warning,) = certify.expect([("a", "b")], rule).warnings
    assert "`offers`" in warning


def test_a_rounded_float_gets_a_warning():
    def coin(bias):
        return lambda neighbors, free, memory, rng: None if rng.random() < bias else neighbors[0]

    assert "Fraction(1, 3)" in certify.search(coin(1 / 3), 1).warnings[0]
    assert not certify.search(coin(0.333), 1).warnings


def test_the_library_keeps_the_rules_exception():
    with pytest.raises(certify.CertifyError) as caught:
        certify.expect([("a",)], lambda neighbors, free, memory, rng: memory["a"])
    assert isinstance(caught.value.__cause__, KeyError) and caught.value.file == __file__


@pytest.mark.parametrize(
    ("code", "name", "line", "cause"),
    [
        ("def one(n, f, m, r): pass", "other", None, r"'other'.*\bone\b"),
        ("x = 1", "x", None, "'x'"),
        ("\ndef rule(free): pass", "rule", 2, "neighbors.*free.*memory.*rng"),
        ("\ndef rule(:", "rule", 2, "syntax"),
        ("\n1 / 0", "rule", 2, "ZeroDivisionError"),
        ("raise SystemExit(0)", "rule", 1, "SystemExit"),
    ],
)
def test_a_file_without_a_rule(cli, write, code, name, line, cause):
    path = write(code, "mine.py")
    ran = cli("expect", write("a b\n"), "--rule", f"{path}:{name}", "--json")
    error = ran.json["error"]
    assert (ran.code, error["file"], error["line"]) == (2, str(path), line)
    assert re.search(cause, error["cause"])


@pytest.mark.parametrize(
    ("rule", "cause"),
    [("best", "uniform.*ranking.*greedy"), ("absent.py:rule", r"absent\.py.*No such file")],
)
def test_no_such_rule(cli, write, rule, cause):
    ran = cli("expect", write("a b\n"), "--rule", rule)
    assert ran.code == 2 and re.search(cause, ran.err)


def test_the_output_cannot_replace_the_rule(cli, write):
    path = write("def rule(n, f, m, r): pass", "mine.py")
    assert cli("expect", write("a b\n"), "--rule", f"{path}:rule", "-o", path).code == 2
    assert cli("search", "-n", 1, "--rule", f"{path}:rule", "-o", path).code == 2
    assert path.read_text().startswith("def")


def test_the_limit_on_states(cli, write, tmp_path):
    pairs = "".join(f"a{number} b{number}\n" for number in range(20))
    ran = cli("expect", write(pairs * 2), "--rule", "uniform", "-o", tmp_path / "flows")
    assert ran.code == 2 and "step 17" in ran.err and "100,000 states" in ran.err
    assert "--max-states" in ran.err and not (tmp_path / "flows").exists()
    with pytest.raises(certify.CertifyError, match=r"\b5\b.*memories"):
        certify.expect([tuple("abcdef")] * 2, "ranking", max_states=20)


def test_the_limit_on_digits():
    with pytest.raises(certify.CertifyError, match="1,500 digits"):
        certify.expect([(number, number + 1) for number in range(6000)], "uniform")


PATH = [("a", "b"), ("a", "c"), ("a",)]
HIDDEN = {
    "seen": """
seen = set()
def mark(neighbors): seen.update(neighbors)
def old(free): return [vertex for vertex in free if vertex in seen]
def rule(neighbors, free, memory, rng):
    choice = rng.choice(old(free) or free) if free else None
    mark(neighbors)
    return choice
""",
    "Counting.calls": """
class Counting:
    calls = []
    def __call__(self, neighbors, free, memory, rng): self.calls.append(neighbors)
rule = Counting()
""",
    "random": """
import random
RANKS = {vertex: random.random() for vertex in "abc"}
def rule(neighbors, free, memory, rng): return min(free, key=RANKS.get, default=None)
""",
}


@pytest.mark.parametrize("culprit", HIDDEN)
def test_state_in_a_helper_a_class_or_the_files_first_run_gets_a_warning(write, culprit):
    (warning,) = certify.expect(PATH, f"{write(HIDDEN[culprit], 'own.py')}:rule").warnings
    assert f"`{culprit}`" in warning


def test_a_draw_passes_for_a_float():
    def rule(neighbors, free, memory, rng):
        for vertex in free:
            if not isinstance(memory.get(vertex), float):
                memory[vertex] = rng.random()
        return min(free, key=memory.get, default=None)

    def on_the_left(neighbors, free, memory, rng):
        return free[0] if Fraction(1, 3) > rng.random() else None

    assert certify.expect(PATH, rule).expected == Fraction(7, 3)
    assert certify.expect([("a",)], on_the_left).expected == Fraction(1, 3)
