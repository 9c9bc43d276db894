"""The record of the files that Coq has accepted, by which `verify` knows them without Coq.

Its first line names the version of Coq. The others are as `sha256sum` prints them, one for each
file in the order of the build. For the level table, that is its JSON file.
"""

from __future__ import annotations

import hashlib
import re
from pathlib import Path

from .. import files
from ..kernel.errors import Rejected
from . import coq_build

RECORD = "accepted.sha256"
_HEADING = re.compile(r"# ((?:Coq|Rocq) \S+) accepted")
_REMEDY = "`make formal`, or `certify verify --formal`, has Coq check them"


def _digest_lines(sources: dict[str, str]) -> list[str]:
    """The digests are of the text that Coq is given: without a byte order mark, and with LF."""
    digests = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in sources.items()}
    return [f"{digest}  {name}" for name, digest in digests.items()]


def _not_accepted(cause: str) -> Rejected:
    return Rejected("coq", f"Coq has not accepted these files of proofs/coq/: {cause}. {_REMEDY}")


def accepted_by(folder: Path, sources: dict[str, str]) -> str:
    """The version of Coq that accepted exactly these files. Rejected, if the record has none."""
    record = coq_build.read(folder, RECORD) if (folder / RECORD).exists() else ""
    heading = _HEADING.match(record)
    if heading is None:
        raise _not_accepted(f"the record {RECORD} is missing or damaged")
    recorded = [line.strip() for line in record.strip().splitlines()[1:]]
    present = _digest_lines(sources)
    if recorded != present:
        changed = sorted({line.rpartition(" ")[2] for line in set(recorded) ^ set(present)})
        raise _not_accepted(f"{RECORD} differs in {', '.join(changed) or 'their order'}")
    return heading[1]


def write(folder: Path, sources: dict[str, str], by: str) -> None:
    """Record that Coq has just accepted these files. A record that says so already is kept."""
    try:
        accepted_by(folder, sources)
    except Rejected:
        heading = f"# {by} accepted these files. `make formal` writes this record; do not edit it."
        files.write_text(folder / RECORD, "\n".join([heading, *_digest_lines(sources), ""]))
