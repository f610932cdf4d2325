import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from ridgevol._cli.main import run

# The tests run side by side on small matrices, where BLAS threads only get in the way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, *phrases):
        """Bad input: status 2, nothing on standard output, and one message with these phrases."""
        errors = [line for line in self.err.splitlines() if not line.startswith("note: ")]
        assert (self.status, self.out) == (2, "")
        assert len(errors) == 1
        assert errors[0].startswith("error: ")
        for phrase in phrases:
            assert phrase in errors[0]


@pytest.fixture
def invoke(capsys):
    def call(entry, *arguments):
        status = entry([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return call


@pytest.fixture
def cli(invoke):
    return lambda *arguments: invoke(run, *arguments)


@pytest.fixture
def save(tmp_path):
    def write(content, name="input"):
        if not isinstance(content, str | bytes):
            content = json.dumps(content)
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def four():
    return ROOT / "examples" / "four.json"


@pytest.fixture
def real_data():
    """The public data sets of docs/benchmarks.md, which the project may not redistribute."""
    folder = Path(os.environ.get("RIDGEVOL_DATA", ROOT.parent / "shared" / "data"))
    if not (folder / "bodyfat.csv").exists():
        pytest.skip("the public data sets are absent; set RIDGEVOL_DATA to their folder")
    return folder
