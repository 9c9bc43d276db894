"""Build certificates by hand, or alter honest ones and seal them with a correct last line."""

import copy
import hashlib
import io
import json

from certify import algorithms, witnesses
from certify.kernel.certificate import check
from certify.kernel.exact import parse
from certify.kernel.rules import RULES
from certify.producers.level_producer import LevelProducer
from certify.traces.reader import read

FRESH = [0, "0", None]
TINY = f"1/{2**81}"


def head(algorithm="half-half", ratio="eta", tolerance="0"):
    claim = {"algorithm": algorithm, "ratio": ratio, "tolerance": tolerance}
    return {"format": "certify-certificate", "version": 1, **claim}


def lemma(algorithm="half-half"):
    known = witnesses.gather(algorithms.named(algorithm).lemma_files)
    return {"lemma": {owed.name: known[owed.name] for owed in RULES[algorithm].lemma()}}


def transition(old, new, beta, delta_p, delta_d, slot=0):
    values = {"beta": beta, "delta_p": delta_p, "delta_d": delta_d}
    return copy.deepcopy({"transition": slot, "old": old, "new": new, **values})


def emitted(arrivals, algorithm="half-half", ratio=None, tolerance="0"):
    """The records that the audit writes, valid or not, without the last line."""
    sink, chosen = io.BytesIO(), algorithms.named(algorithm)
    producer = LevelProducer(chosen, ratio and parse(ratio), parse(tolerance), sink)
    for batch in read(arrivals).batches:
        logs_duals = any(log.claims_duals for log in batch.logs or ())
        producer.add(batch, logs_duals, wants_steps=False)
    return [json.loads(line) for line in sink.getvalue().splitlines()]


def having(records, key):
    return [record for record in records if key in record]


def seal(records, **changes):
    body = b"".join(json.dumps(record).encode() + b"\n" for record in records)

    def count(key):
        return sum(len(r[key]) for r in having(records, key) if isinstance(r[key], list))

    end = {"arrivals": count("steps"), "offline": count("names")}
    end |= {"sha256": hashlib.sha256(body).hexdigest(), **changes}
    return body + json.dumps(end).encode() + b"\n"


def judge(certificate):
    return check(io.BytesIO(certificate if isinstance(certificate, bytes) else seal(certificate)))


def reason(certificate):
    failure = judge(certificate).failure
    return failure and failure.condition
