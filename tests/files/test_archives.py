"""A compressed input is read whole, or refused."""

import bz2
import gzip
import io
import lzma
import sys
from itertools import accumulate
from random import Random

import pytest

import certify
from certify import CertifyError, files
from certify.files import archives

PACKERS = {
    "gzip": lambda data: gzip.compress(data, mtime=0),
    "bzip2": lambda data: bz2.compress(data, 1),
    "xz": lambda data: lzma.compress(data, preset=0),
}
FIRST, SECOND = b"a b\nc d\n", b"b c\na e\n"


@pytest.fixture(params=PACKERS)
def pack(request):
    return PACKERS[request.param]


@pytest.fixture
def content(write):
    def unpacked(data):
        """None if the file is refused."""
        try:
            with files.reading(write(data)) as stream:
                return stream.read()
        except CertifyError:
            return None

    return unpacked


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :]


@pytest.mark.parametrize("padding", [0, 4, 200_000])
def test_several_streams_with_padding(pack, content, padding):
    parts = [b"", FIRST, Random(0).randbytes(200_000), b"a" * archives.PIECE, b"", SECOND]
    assert content(b"".join(pack(part) + bytes(padding) for part in parts)) == b"".join(parts)


def test_no_cut_passes_for_the_whole(pack, content):
    streams = [pack(FIRST), pack(SECOND)]
    data = b"".join(streams)
    at_ends = dict(zip(accumulate(map(len, streams)), accumulate([FIRST, SECOND]), strict=True))
    for length in range(10, len(data) + 1):
        assert content(data[:length]) == at_ends.get(length), length


def test_no_flipped_byte_gives_another_graph(pack, write):
    data = pack(FIRST) + pack(SECOND)
    for at in range(len(data)):
        try:
            assert certify.audit(write(flipped(data, at))).arrivals == 4, at
        except CertifyError as error:
            assert error.file


@pytest.mark.parametrize("tail", [b"\n", SECOND])
def test_something_was_appended(pack, content, tail):
    assert content(pack(FIRST) + tail) is None


def test_one_layer_is_read(pack, write):
    with pytest.raises(CertifyError, match="unpack"):
        certify.audit(write(pack(gzip.compress(FIRST))))


def test_text_that_starts_like_bzip2(content):
    assert content(b"BZh9 b\n") == b"BZh9 b\n"


def test_an_archive_past_the_limit_is_refused_before_any_of_it_is_used(pack, write, monkeypatch):
    monkeypatch.setattr(archives, "_MOST", 10**6)
    with files.reading(write(pack(b"a" * 10**6))) as stream:
        assert len(stream.read()) == 10**6
    with pytest.raises(CertifyError, match="limit"), files.reading(write(pack(b"a" * 10**6) * 2)):
        pytest.fail("it was opened")


def test_a_tiny_archive_may_not_unpack_to_gigabytes(write):
    with pytest.raises(CertifyError, match="limit"):
        certify.audit(write(bz2.compress(b"\n" * 2**25) * 1000))


def test_progress_counts_the_bytes_of_the_file(pack, write):
    data, counts = pack(FIRST * 1000), []
    with files.reading(write(data), counts.append) as stream:
        assert stream.read() == FIRST * 1000
    assert sum(counts) == len(data)


@pytest.mark.usefixtures("quick")
@pytest.mark.parametrize("kind", ["trace", "certificate", "compared trace", "table"])
def test_each_kind_of_input_from_a_pipe(cli, tmp_path, monkeypatch, kind):
    certificate = tmp_path / "proof"
    certify.audit(map(str.split, (FIRST + SECOND).decode().splitlines()), certificate=certificate)
    command, text = {
        "trace": (["audit"], FIRST + SECOND),
        "certificate": (["check"], certificate.read_bytes()),
        "compared trace": (["check", certificate, "--trace"], FIRST + SECOND),
        "table": (["verify", "--ratio", "0.7", "--alpha"], b"k,alpha\n1,0.3\n2,0.6\n3,0.65\n"),
    }[kind]
    sound = gzip.compress(text, compresslevel=0)
    for data, code in (sound, 0), (flipped(sound, len(sound) - 11), 2):  # only its checksum tells
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        ran = cli(*command, "-")
        assert (ran.code, "gzip" in ran.err) == (code, code == 2)
