"""What the tests of the reader share."""

import pytest

from certify import CertifyError
from certify.traces.options import Options
from certify.traces.reader import read


def opened(source, order=None, **options):
    """The batches, and the finished account of the reading."""
    batches, reading = read(source, Options.of(**options), order)
    return list(batches), reading


def arrivals(source, order=None, **options):
    """Each arrival's neighbours, as a list."""
    batches, _ = opened(source, order, **options)
    return [list(names) for batch in batches for names in batch.neighbors]


def graph(source, **options):
    """The arrivals as 'a b|b c'."""
    return "|".join(map(" ".join, arrivals(source, **options)))


def refusal(source, **options):
    """The error for a source that must not be read."""
    with pytest.raises(CertifyError) as error:
        opened(source, **options)
    return error.value


def table(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)
