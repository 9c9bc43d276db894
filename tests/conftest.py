import json
import os
import shutil
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from certify import witnesses
from certify.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    def make(content, name="trace"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return make


@pytest.fixture
def proofs(tmp_path, monkeypatch):
    """A copy of proofs/ that the product reads instead of its own."""
    copy = shutil.copytree(witnesses.PROOFS, tmp_path / "proofs")
    monkeypatch.setattr(witnesses, "PROOFS", copy)
    return copy


@pytest.fixture
def tool():
    def find(*names):
        if found := next(filter(None, map(shutil.which, names)), None):
            return found
        stop = pytest.fail if os.environ.get("CERTIFY_REQUIRE_TOOLS") else pytest.skip
        stop(f"{names[0]} is not installed")

    return find
