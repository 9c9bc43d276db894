"""What scripts rely on: exit codes, JSON, CSV and certificates, for a fixed list of commands.

`python tests/released.py FILE` records them with the certify that is installed. The records in
samples/ come from releases, and are never made again.
"""

import contextlib
import io
import json
import shutil
import sys
import tempfile
from pathlib import Path

from certify.cli import main

ROOT = Path(__file__).parents[1]
CERTIFICATE = "proof.jsonl"
# Keys whose values are prose. A release may reword them, so only their type is recorded.
WORDING = {
    *("explanation", "warnings", "assumptions", "cause", "notes", "ignored", "format", "columns"),
    *("title", "scope", "claim", "argument", "label"),
    *("summary", "printed", "counterexample", "repair"),
}


def lay_out(folder):
    """Copy every input that the commands name into a folder."""
    for part in "examples", "tests/inputs", "tests/samples":
        shutil.copytree(ROOT / part, folder / Path(part).name)
    (folder / "path.txt").write_text("".join(f"v{i} v{i + 1}\n" for i in range(83)) + "v83\n")
    (folder / "pair.txt").write_text("a b\n" * 9 + "a c\nc\n")
    (folder / "good.csv").write_text("k,alpha\n1,0.3\n2,0.6\n3,0.65\n")
    (folder / "bad.csv").write_text("k,alpha\n1,0.3\n2,0.6\n")


def without_wording(value):
    if isinstance(value, list):
        return [without_wording(item) for item in value]
    if not isinstance(value, dict):
        return value
    return {
        key: type(item).__name__ if key in WORDING else without_wording(item)
        for key, item in value.items()
    }


def observe(command):
    """Run one command in the current folder, and return what a script would see."""
    output = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(io.StringIO()):
        seen = {"command": command, "code": main(command.split())}
    output.flush()
    text = output.buffer.getvalue().decode()
    if "--json" in command or "--format json" in command:
        seen["json"] = without_wording(json.loads(text))
    else:
        seen["text"] = text
    if "--certificate" in command and Path(CERTIFICATE).exists():
        seen["certificate"] = Path(CERTIFICATE).read_text(encoding="utf-8")
    return seen


def observe_all(commands):
    """Run commands that share one certificate file."""
    Path(CERTIFICATE).unlink(missing_ok=True)
    return [observe(command) for command in commands]


def _audit_and_check(trace, options):
    return [
        f"audit {trace} {options} --json --certificate {CERTIFICATE}",
        f"audit {trace} {options} --format csv",
        f"check {CERTIFICATE} --trace {trace} --json",
    ]


def sessions():
    """Lists of commands. Those in one list run in order."""
    small = [*Path().glob("examples/*"), *Path().glob("samples/trace-*"), Path("pair.txt")]
    for trace in sorted([*small, *Path().glob("inputs/*"), Path("path.txt")]):
        yield _audit_and_check(trace, "")
        yield _audit_and_check(trace, "--algorithm water-level")
    for trace in sorted(small):
        yield [f"audit {trace} --steps all --json", f"audit {trace} --ratio 0.8 --json"]
        for algorithm in "half-half", "water-level":
            yield [f"run {trace} --algorithm {algorithm} --seed 7{d}" for d in ("", " --duals")]
    yield _audit_and_check("inputs/duals-rounded.csv", "--tolerance 1e-5")
    yield _audit_and_check("inputs/edges.csv", "--layout edges")
    yield _audit_and_check("inputs/time-first.tsv", "--columns 2,3")
    yield [f"check {file} --json" for file in sorted(Path().glob("samples/certificate-*"))]
    for options in "--upto 33", "--transitions", "--ratio 0.7177":
        yield [f"table {options} --format {form}" for form in ("csv", "json")]
    yield ["generate lower-bound --phases 3 --seed 1", "generate random -n 9 --offline 5"]
    yield [f"generate {family} -n 3" for family in ("path", "star", "repeated-pair")]
    yield ["verify claim-4 theorem-12 --json", "verify lemma-99 --json"]
    yield [f"verify --ratio 0.7 --alpha {table} --json" for table in ("good.csv", "bad.csv")]
    yield ["verify --ratio 0.72 --json"]


if __name__ == "__main__":
    with open(sys.argv[1], "x", encoding="utf-8") as record, tempfile.TemporaryDirectory() as place:
        lay_out(Path(place))
        with contextlib.chdir(place):
            for session in sessions():
                print(json.dumps(observe_all(session), ensure_ascii=False), file=record)
