"""`search` finds what brute force finds, on any number of cores, and stops cleanly."""

import json
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import time
from fractions import Fraction
from functools import partial

import brute
import pytest

import certify

search = partial(certify.search, rechecks=0)  # test_recheck.py has the fresh processes


def uniform(neighbors, free, memory, rng):
    return rng.choice(free) if free else None


@pytest.mark.parametrize(
    ("rule", "degree", "ratios"),
    [
        ("uniform", 2, "3/4 23/32 23/32"),
        ("ranking", 2, "13/18 23/32 23/32"),
        ("uniform", 3, "13/18 49/72 49/72"),
        ("ranking", 3, "13/18 17/24 52/75"),
        ("greedy", 2, "1/2 1/2 1/2"),
    ],
)
def test_known_values(rule, degree, ratios):
    for arrivals, ratio in enumerate(ratios.split(), 3):
        result = search(rule, arrivals, degree=degree)
        assert result.ratio.exact == ratio and result.complete
        again = certify.expect(result.instance, rule)
        assert (again.expected, again.optimum) == (result.expected, result.optimum)


@pytest.mark.parametrize(
    ("arrivals", "degree", "count"), [(5, 2, 17_116), (6, 2, 401_305), (5, 3, 418_447)]
)
def test_known_counts(arrivals, degree, count):
    class Counted(Exception):
        pass

    def progress(done, total):
        raise Counted(done, total)

    with pytest.raises(Counted) as first:
        search("uniform", arrivals, degree=degree, progress=progress)
    assert first.value.args == (0, count)


@pytest.mark.parametrize("size", [(3, 4, 2), (4, 2, 2), (2, 4, 3), (3, 3, 3)])
@pytest.mark.parametrize("seed", range(3))
def test_arbitrary_rules(seed, size):
    rule = brute.random_rule(f"{seed} {size}", remembers=seed > 0)
    result = search(rule, *size)
    assert (result.ratio, result.instance) == brute.worst(rule, *size)
    assert result.instances == result.covered == len(list(brute.instances(*size)))


@pytest.mark.parametrize("seed", range(4))
def test_arbitrary_rules_that_ignore_the_order(seed):
    rule = brute.random_rule(seed, ignores_order=True)
    result = search(rule, 3, 4, 3, unordered=True)
    assert (result.ratio, result.instance) == brute.worst(rule, 3, 4, 3, ordered=False)


def test_a_worst_instance_that_needs_every_arrival():
    def biased(neighbors, free, memory, rng):
        return (free[0] if rng.randrange(3) else free[-1]) if free else None

    result = search(biased, 4)
    assert (result.ratio, result.instance) == brute.worst(biased, 4, 4, 2)
    assert len(result.instance) == 4


def test_the_order_of_the_neighbours_is_covered():
    def lazy_when_unsorted(neighbors, free, memory, rng):
        return (
            uniform(neighbors, free, memory, rng) if neighbors == tuple(sorted(neighbors)) else None
        )

    assert search(lazy_when_unsorted, 2, 3).ratio == Fraction(1, 2)
    assert search(lazy_when_unsorted, 2, 3, unordered=True).ratio == Fraction(3, 4)


def test_a_rule_that_never_matches():
    result = search(lambda neighbors, free, memory, rng: None, 9)
    assert result.ratio == 0 and result.instance == [["a"]] and result.complete


def test_the_cores_change_nothing():
    def late(step):
        def rule(neighbors, free, memory, rng):
            memory["step"] = memory.get("step", 0) + 1
            return uniform(neighbors, free, memory, rng) if memory["step"] != step else None

        return rule

    one, three = (search(late(5), 5, cores=cores) for cores in (1, 3))
    assert one == three and len(one.instance) == 5
    assert not multiprocessing.active_children()


def test_the_cores_do_not_change_an_error():
    def rule(neighbors, free, memory, rng):
        memory["step"] = memory.get("step", 0) + 1
        return uniform(neighbors, free, memory, rng) if memory["step"] < 5 else neighbors[0]

    errors = set()
    for cores in 1, 3:
        with pytest.raises(certify.CertifyError, match=r"step 5\b.*taken") as caught:
            search(rule, 5, cores=cores)
        errors.add(str(caught.value))
    assert len(errors) == 1 and not multiprocessing.active_children()


def test_a_worker_that_dies():
    parent = os.getpid()

    def rule(neighbors, free, memory, rng):
        return uniform(neighbors, free, memory, rng) if os.getpid() == parent else os._exit(0)

    with pytest.raises(certify.CertifyError, match="--cores 1"):
        search(rule, 5, cores=2)


@pytest.mark.parametrize("name", ["worst.txt", "worst.jsonl", "worst.txt.gz", "worst"])
@pytest.mark.parametrize(("rule", "degree"), [("greedy", 1), ("uniform", 2), ("uniform", 3)])
def test_the_instance_goes_into_expect_and_audit(cli, tmp_path, name, rule, degree):
    path = tmp_path / name
    found = cli("search", "--rule", rule, "-n", 4, "--degree", degree, "-o", path, "--json").json
    assert found == search(rule, 4, degree=degree).to_json()
    again = cli("expect", path, "--rule", rule, "--json", "--strict").json
    assert [list(flows) for flows in again["flows"]] == found["instance"]
    assert all(again[key] == found[key] for key in ("ratio", "expected", "optimum"))
    algorithm = "water-level" if degree > 2 else "half-half"
    audited = cli("audit", path, "--algorithm", algorithm, "--json", "--strict")
    assert audited.code == 0 and audited.json["optimum"] == found["optimum"]


@pytest.mark.parametrize(
    ("degree", "bound", "words"),
    [(2, "η ≈ 0.717771530137", "not hold"), (3, "0.684131917650 (proved", "not attain")],
)
def test_the_report_says_what_it_shows(cli, degree, bound, words):
    ran = cli("search", "--rule", "uniform", "--arrivals", 4, "--degree", degree)
    text = " ".join(ran.out.split())
    count = search("uniform", 4, degree=degree).instances
    assert ran.code == 0 and f"{count:,}" in ran.err
    for part in bound, words, "renaming", "upper bound", "COMPUTED":
        assert part in text


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-n 0", r"--arrivals.*\b1\b"),
        ("-n 3 --offline 0", r"--offline.*\b1\b"),
        ("-n 3 --degree -1", r"--degree.*\b1\b"),
        ("-n 3 --cores 0", r"--cores.*\b1\b"),
        ("-n 3 --tries 0", r"--tries.*\b1\b"),
        ("-n 3 --seed 1", "--seed.*--tries"),
        ("-n 20", r"10\^15.*--arrivals"),
        ("-n 50", r"\b26\b.*--offline"),
        ("-n 2 --offline 12 --degree 12", "1,000,000.*--degree"),
    ],
)
def test_sizes_that_are_refused(cli, options, cause):
    ran = cli("search", "--rule", "greedy", *options.split())
    assert ran.code == 2 and re.search(cause, ran.err.splitlines()[-1])


def test_local_search_goes_where_the_exhaustive_one_cannot(cli):
    ran = cli("search", "--rule", "uniform", "-n", 12, "--degree", 3, "--tries", 1000, "--json")
    found = ran.json
    assert (ran.code, found["complete"], found["covered"], found["seed"]) == (0, False, 1000, 0)
    assert Fraction(found["ratio"]["exact"]) < Fraction(7, 10)
    assert certify.expect(found["instance"], "uniform").ratio.exact == found["ratio"]["exact"]


@pytest.mark.slow
def test_local_search_finds_rankings_bad_instances():
    assert search("ranking", 8, degree=3, tries=3000).ratio <= Fraction(52, 75)


@pytest.mark.parametrize("size", [(1, 1, 1), (3, 2, 2), (2, 4, 3), (3, 3, 2)])
def test_local_search_keeps_to_the_size_and_can_reach_the_worst(size):
    rule = brute.random_rule(size)
    result = search(rule, *size, tries=1500)
    assert result.ratio == brute.worst(rule, *size)[0]
    assert tuple(map(tuple, result.instance)) in brute.instances(*size)


def test_local_search_depends_on_its_seed_and_not_on_the_cores():
    one, two, other = (
        search("uniform", 30, degree=2, tries=tries, seed=seed, cores=cores)
        for tries, seed, cores in [(800, 5, 1), (800, 5, 2), (800, 6, 2)]
    )
    assert one == two and one.instance != other.instance


def test_the_report_of_a_local_search(cli):
    text = " ".join(cli("search", "--rule", "greedy", "-n", 9, "--tries", 50).out.split())
    assert re.search("50 instances, by local search.*COMPUTED.*worse instance.*may exist", text)


def test_an_interruption_carries_the_worst_so_far():
    def progress(done, total):
        if done > 20_000:
            raise KeyboardInterrupt

    with pytest.raises(certify.SearchInterrupted) as caught:
        search("uniform", 7, cores=2, progress=progress)
    result = caught.value.result
    assert result.ratio == Fraction(23, 32) and not result.complete and "incomplete" in repr(result)
    assert not multiprocessing.active_children()


STALLS_IN_A_WORKER = """
import os, pathlib, time
PARENT = os.getpid()
def rule(neighbors, free, memory, rng):
    if os.getpid() != PARENT:
        pathlib.Path("stalled").touch()
        time.sleep(100)
    return rng.choice(free) if free else None
"""


@pytest.mark.parametrize("in_json", [False, True])
def test_ctrl_c(tmp_path, in_json):
    (tmp_path / "mine.py").write_text(STALLS_IN_A_WORKER)
    options = "search --rule mine.py:rule -n 6 --cores 2 -o worst.txt" + " --json" * in_json
    process = subprocess.Popen(
        [sys.executable, "-m", "certify", *options.split()],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.path.dirname(certify.__path__[0])},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        deadline = time.monotonic() + 60
        while not (tmp_path / "stalled").exists():
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)
        out, err = interrupted(process)
        with pytest.raises(ProcessLookupError):  # no worker is left
            os.killpg(process.pid, 0)
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
    assert process.returncode == 130 and "Traceback" not in err
    assert sorted(os.listdir(tmp_path)) == ["mine.py", "stalled"]
    if in_json:
        assert json.loads(out)["complete"] is False and json.loads(out)["instance"]
    else:
        assert "INCOMPLETE" in out and "{a" in out


def interrupted(process):
    """Press Ctrl-C, which reaches the workers too, until the command ends."""
    for _ in range(5):
        os.killpg(process.pid, signal.SIGINT)
        try:
            return process.communicate(timeout=10)
        except subprocess.TimeoutExpired:
            continue
    pytest.fail("Ctrl-C did not stop the search")
