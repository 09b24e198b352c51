import pytest
from long_study import STUDY, write_target
from processes import tables

from laguerre_lab.harness.cli.main import main
from laguerre_lab.harness.run import part


@pytest.fixture
def small_parts(here, monkeypatch):
    """A folder that holds the long study's target, with each block a part of its own."""
    monkeypatch.setattr(part, "_PART_COST", 1)
    write_target(here)


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """The tables of the long study, run in one go on one core."""
    folder = tmp_path_factory.mktemp("unbroken")
    write_target(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert main([*STUDY.split(), "--jobs", "1", "--out", "run"]) == 0
    return tables(folder / "run")
