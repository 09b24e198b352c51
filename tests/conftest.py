import os
import shlex
import tempfile
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.configuration import set_hypothesis_home_dir

from laguerre_lab.algorithms import registry
from laguerre_lab.harness.cli.main import main
from laguerre_lab.harness.points import fractions
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.references.laguerre.values import ORACLE
from laguerre_lab.references.oracle import Oracle

set_hypothesis_home_dir(os.path.join(tempfile.gettempdir(), "laguerre-lab-hypothesis"))
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


TESTS = Path(__file__).parent


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session", autouse=True)
def one_job_by_default():
    """The tests fill every core already, so a worker would only cost its start.

    Those of workers ask for them. `tox -e oldest` keeps the real default, and so tries them on all.
    """
    with pytest.MonkeyPatch.context() as patch:
        if not os.environ.get("LAGUERRE_LAB_TEST_ALL_JOBS"):
            patch.setattr(Execution, "job_count", lambda self: self.jobs or 1)
        yield


@lru_cache(maxsize=20_000)
def _truths(*arguments):
    return Oracle.truths(ORACLE, *arguments)


@pytest.fixture(autouse=True)
def shared_truths(request, monkeypatch):
    """Tests of the commands ask for the same true values again and again, so they share them."""

    def truths(_, degrees, parameters, x, quantities, bits):
        return dict(_truths(tuple(degrees), tuple(parameters), x, tuple(quantities), bits))

    if request.path.parent == TESTS or request.path.is_relative_to(TESTS / "harness/commands"):
        monkeypatch.setattr(type(ORACLE), "truths", truths)


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def private_registry(monkeypatch):
    """Whatever the test registers is forgotten after it."""
    registry.registered()
    monkeypatch.setattr(registry, "_TABLE", dict(registry._TABLE))


@pytest.fixture
def fresh_draws(monkeypatch):
    """Each draw is made anew, though the process has made it before."""
    monkeypatch.setattr(fractions, "_draw_apart", fractions._draw_apart.__wrapped__)


@pytest.fixture
def cli(here, capsys):
    """Run one command line in the empty working folder."""

    def run(line):
        status = main(shlex.split(line) if isinstance(line, str) else line)
        return Outcome(status, *capsys.readouterr())

    return run
