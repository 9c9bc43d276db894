"""What only the end of a trace shows, and logs whose values are spread over many columns."""

import json

import oracle
import pandas
import pytest

import certify


def test_a_file_that_repeats_itself_does_not_list_its_edges_both_ways(write):
    edges = "".join(f"{i} {i + 1}\n" for i in range(9000))
    assert certify.audit(write(edges * 2)).warnings == []
    backwards = "".join(f"{i + 1} {i}\n" for i in range(9000))
    assert "listed both ways" in certify.audit(write(edges + backwards)).warnings[0]


def test_strict_sees_the_end_of_a_trace_that_differs_from_the_certificate(cli, write, tmp_path):
    certify.audit([("a", "b")], certificate=tmp_path / "proof")
    trace = write("# Edges: 7\n1 2\n2 3\n")
    assert cli("check", tmp_path / "proof", "--trace", trace).code == 1
    ran = cli("check", tmp_path / "proof", "--trace", trace, "--strict")
    assert (ran.code, "7 rows are announced" in ran.err) == (2, True)


@pytest.mark.parametrize("algorithm", ["half-half", "water-level"])
@pytest.mark.parametrize("names", ["abcde", "01234"])
def test_a_normalized_log(cli, write, tmp_path, algorithm, names):
    arrivals = [[names["abcde".index(v)] for v in word] for word in oracle.words("ab cd bd de e")]
    run = cli("run", write(json.dumps(arrivals)), "--algorithm", algorithm, "--duals").out
    records = list(map(json.loads, run.splitlines()[1:]))
    frame = pandas.json_normalize(records)
    frame.to_csv(tmp_path / "log.csv", index=False)
    for source in frame, tmp_path / "log.csv":
        result = certify.audit(source, steps="all", strict=True)
        assert result.verified
        assert (result.checked["duals"], result.dual) == ("claimed", certify.audit(records).dual)
    frame.loc[2, f"alpha.{names[3]}"] = "0"
    assert certify.audit(frame).first_failure.step == 3


def test_other_columns_with_a_dot_are_no_log(write):
    result = certify.audit(write("source,target,flow.id,flow.rate\na,b,f1,7\nb,c,f2,9\n"))
    assert (result.verified, result.algorithm, result.checked["decisions"]) == (
        True,
        "half-half",
        False,
    )
