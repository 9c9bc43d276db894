"""A compressed input is read whole, or refused with the cause."""

import bz2
import gzip
import io
import lzma
import sys
import tracemalloc
import zlib
from itertools import accumulate
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import certify
from certify import CertifyError, compression, files

PACKERS = {
    "gzip": lambda data: gzip.compress(data, mtime=0),
    "bzip2": lambda data: bz2.compress(data, 1),
    "xz": lambda data: lzma.compress(data, preset=0),
}
BY_FORMAT = pytest.mark.parametrize("name", PACKERS)
FIRST, SECOND = b"a b\nc d\n", b"b c\na e\n"
GOOD_STEP = b'{"neighbors": ["a", "b"], "matched": "a"}\n'
BAD_STEP = b'{"neighbors": ["a", "c"], "matched": "a"}\n'


def unpacked(data, size=compression.PIECE):
    pieces = (data[at : at + size] for at in range(0, len(data), size))
    return b"".join(compression.unpack(pieces).pieces)


def outcome(data, size=compression.PIECE):
    """The content, or None if the file is refused."""
    try:
        return unpacked(data, size)
    except CertifyError:
        return None


def flipped(data, at, mask=0xFF):
    copy = bytearray(data)
    copy[at] ^= mask
    return bytes(copy)


def garbled(data, old, new):
    """A gzip file of `data` in which `old` became `new`, so that only the checksum can tell."""
    stored = gzip.compress(data, compresslevel=0)
    assert old in stored
    return stored.replace(old, new, 1)


class TestSoundFiles:
    @BY_FORMAT
    @pytest.mark.parametrize("size", [1, 3, 1000])
    def test_several_streams_and_empty_ones(self, name, size):
        parts = [b"", FIRST, b"", SECOND, b""]
        assert unpacked(b"".join(map(PACKERS[name], parts)), size) == FIRST + SECOND

    @BY_FORMAT
    def test_only_an_empty_stream(self, name):
        assert unpacked(PACKERS[name](b"")) == b""

    @BY_FORMAT
    @pytest.mark.parametrize("length", [compression.PIECE + extra for extra in (-1, 0, 1, 200_000)])
    def test_streams_longer_than_a_piece(self, name, length):
        parts = [Random(0).randbytes(length), b"a" * length]
        assert unpacked(b"".join(map(PACKERS[name], parts * 2))) == b"".join(parts * 2)

    @pytest.mark.parametrize("level", range(1, 10))
    def test_every_level_of_bzip2(self, write, level):
        assert certify.audit(write(bz2.compress(FIRST + SECOND, level))).arrivals == 4

    def test_a_gzip_header_with_a_file_name(self, tmp_path):
        with gzip.open(tmp_path / "trace.gz", "wb") as stream:
            stream.write(FIRST)
        assert unpacked((tmp_path / "trace.gz").read_bytes()) == FIRST

    @pytest.mark.parametrize(
        ("name", "zeros"), [("xz", 4), ("xz", 200_000), ("gzip", 1), ("gzip", 200_001)]
    )
    @pytest.mark.parametrize("size", [3, compression.PIECE])
    def test_padding(self, name, zeros, size):
        data = b"".join(PACKERS[name](part) + bytes(zeros) for part in (FIRST, SECOND))
        assert unpacked(data, size) == FIRST + SECOND

    @BY_FORMAT
    @pytest.mark.parametrize("inner", PACKERS)
    def test_one_archive_inside_another(self, name, inner):
        inside = PACKERS[inner](FIRST) + PACKERS[inner](SECOND)
        outside = PACKERS[name](inside[:2]) + PACKERS[name](inside[2:])
        assert unpacked(outside) == FIRST + SECOND

    @pytest.mark.parametrize(
        "text",
        [b"", b"B", b"BZh", b"BZh b\n", b"BZh9\n", b"BZh9 b\n", b"BZh91AY b\n", b"BZh91AY&SX b\n"],
    )
    def test_text_that_starts_like_bzip2(self, text):
        assert unpacked(text) == text
        assert unpacked(PACKERS["gzip"](text)) == text

    @BY_FORMAT
    def test_memory_does_not_grow_with_the_content(self, write, name):
        path, length = write(PACKERS[name](b"a" * 2**24)), 0
        tracemalloc.start()
        try:
            with files.reading(path) as stream:
                while piece := stream.read(2**16):
                    length += len(piece)
            _, peak = tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
        assert length == 2**24
        assert peak < 2**21

    def test_progress_counts_the_bytes_of_the_file(self, write):
        data, counts = PACKERS["xz"](FIRST * 1000) + bytes(8), []
        with files.reading(write(data), counts.append) as stream:
            assert stream.read() == FIRST * 1000
        assert sum(counts) == len(data)


class TestCauses:
    @BY_FORMAT
    @pytest.mark.parametrize("kept", [1, 5, -1])
    def test_a_later_stream_is_cut_short(self, name, kept):
        with pytest.raises(CertifyError, match=f"the file ends inside {name} stream 2"):
            unpacked(PACKERS[name](FIRST) + PACKERS[name](SECOND)[:kept])

    @BY_FORMAT
    def test_a_later_stream_is_damaged(self, name):
        with pytest.raises(CertifyError, match=rf"damaged or cut short \({name} stream 2: "):
            unpacked(PACKERS[name](FIRST) + flipped(PACKERS[name](SECOND), -3))

    @BY_FORMAT
    @pytest.mark.parametrize("tail", [b"\n", SECOND, zlib.compress(SECOND)])
    def test_something_was_appended(self, name, tail):
        with pytest.raises(CertifyError, match=f"what follows {name} stream 1 is not {name}"):
            unpacked(PACKERS[name](FIRST) + tail)

    def test_another_format_after_the_padding(self):
        with pytest.raises(CertifyError, match="what follows gzip stream 1 is not gzip"):
            unpacked(PACKERS["gzip"](FIRST) + bytes(100_000) + PACKERS["xz"](SECOND))

    @pytest.mark.parametrize("zeros", [1, 2, 3, 5, 100_001])
    @pytest.mark.parametrize("tail", [b"", PACKERS["xz"](SECOND)], ids=["at the end", "between"])
    def test_xz_padding_comes_in_fours(self, zeros, tail):
        with pytest.raises(CertifyError, match="after xz stream 1 is not a multiple of 4"):
            unpacked(PACKERS["xz"](FIRST) + bytes(zeros) + tail)

    def test_bzip2_has_no_padding(self):
        with pytest.raises(CertifyError, match="zero bytes follow bzip2 stream 1"):
            unpacked(PACKERS["bzip2"](FIRST) + bytes(4))

    def test_damage_to_either_of_two_layers(self):
        inner = PACKERS["bzip2"](FIRST)
        with pytest.raises(CertifyError, match="ends inside bzip2 stream 1"):
            unpacked(PACKERS["xz"](inner[:-1]))
        with pytest.raises(CertifyError, match="ends inside xz stream 1"):
            unpacked(PACKERS["xz"](inner)[:-1])

    def test_too_many_layers(self):
        data = FIRST
        for _ in range(compression.MAX_LAYERS):
            data = gzip.compress(data)
        assert unpacked(data) == FIRST
        with pytest.raises(CertifyError, match="archives inside one another"):
            unpacked(gzip.compress(data))

    def test_an_xz_stream_that_asks_for_too_much_memory(self):
        data = bytearray(PACKERS["xz"](FIRST))
        data[16] = 40  # in the header of the first block: a dictionary of 4 GiB
        data[20:24] = zlib.crc32(data[12:20]).to_bytes(4, "little")
        with pytest.raises(CertifyError, match="needs memory past the limit"):
            unpacked(bytes(data))

    def test_a_python_without_lzma(self, monkeypatch):
        data = PACKERS["xz"](FIRST)
        monkeypatch.setitem(sys.modules, "lzma", None)
        with pytest.raises(CertifyError, match="built without xz"):
            unpacked(data)

    def test_reading_again_does_not_turn_a_fault_into_the_end(self, write):
        with files.reading(write(PACKERS["xz"](FIRST * 10) + b"junk")) as stream:
            for _ in range(2):
                with pytest.raises(CertifyError, match="what follows"):
                    stream.read()


@BY_FORMAT
class TestNoDamageGivesOtherBytes:
    PARTS = st.lists(st.text("ab01 ,\n", max_size=60).map(str.encode), min_size=1, max_size=3)

    @given(parts=PARTS, size=st.integers(1, 200))
    def test_every_cut(self, name, parts, size):
        streams = list(map(PACKERS[name], parts))
        data = b"".join(streams)
        at_ends = dict(zip(accumulate(map(len, streams)), accumulate(parts), strict=True))
        shortest = 4 if name == "bzip2" else 1  # "B", "BZ" and "BZh" are text
        for length in range(shortest, len(data) + 1):
            assert outcome(data[:length], size) == at_ends.get(length), length

    @given(parts=PARTS, mask=st.integers(1, 255), padded=st.booleans())
    def test_every_flipped_byte(self, name, parts, mask, padded):
        padding = bytes(4 if padded and name != "bzip2" else 0)
        data = b"".join(PACKERS[name](part) + padding for part in parts)
        for at in range(len(data)):
            assert outcome(flipped(data, at, mask)) in (None, b"".join(parts)), at


class TestCommands:
    @pytest.fixture
    def inputs(self, write, tmp_path):
        """For each kind of input: the command that takes it, and a sound one."""
        certificate = tmp_path / "proof.jsonl"
        certify.audit(write(FIRST + SECOND), certificate=certificate)
        return {
            "trace": (["audit"], FIRST + SECOND),
            "certificate": (["check"], certificate.read_bytes()),
            "compared trace": (["check", certificate, "--trace"], FIRST + SECOND),
            "table": (["verify", "--ratio", "0.7", "--alpha"], b"k,alpha\n1,0.3\n2,0.6\n3,0.65\n"),
        }

    @BY_FORMAT
    @pytest.mark.parametrize("kind", ["trace", "certificate", "compared trace", "table"])
    @pytest.mark.parametrize("piped", [False, True], ids=["file", "standard input"])
    @pytest.mark.usefixtures("quick")
    def test_each_kind_of_input(self, cli, write, monkeypatch, inputs, name, kind, piped):
        command, content = inputs[kind]

        def run(data):
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
            return cli(*command, "-" if piped else write(data, "packed"))

        first, second = PACKERS[name](content[:8]), PACKERS[name](content[8:])
        assert run(first + second).code == 0
        refused = run(first + flipped(second, 0))
        assert refused.code == 2
        assert f"what follows {name} stream 1" in refused.err
        assert ("standard input" if piped else "packed") in refused.err

    def test_a_fault_after_padding_is_found(self, write):
        log = write(lzma.compress(GOOD_STEP) + bytes(8) + lzma.compress(BAD_STEP))
        assert certify.audit(log).first_failure.step == 2

    def test_damage_is_not_blamed_on_the_text(self, cli, write):
        log = GOOD_STEP + b'{"neighbors": ["c", "d"], "matched": null}\n' * 20_000
        ran = cli("audit", write(garbled(log, b"null}", b"nul]}")))
        assert ran.code == 2
        assert "gzip stream 1" in ran.err

    def test_damage_refutes_neither_a_certificate_nor_its_trace(self, cli, write, tmp_path):
        trace = FIRST + b"".join(b"u%d v%d\n" % (i, i) for i in range(40_000))
        certificate = tmp_path / "proof.jsonl"
        certify.audit(write(trace), certificate=certificate)
        proof, change = certificate.read_bytes(), (b"[0,1,0]", b"[0,0,0]")
        assert cli("check", write(proof.replace(*change, 1))).code == 1
        for arguments in (
            [write(garbled(proof, *change), "proof.gz")],
            [certificate, "--trace", write(garbled(trace, b"c d", b"c e"), "trace.gz")],
        ):
            ran = cli("check", *arguments)
            assert ran.code == 2
            assert "gzip stream 1" in ran.err
