import pytest
from tools import need


@pytest.fixture(autouse=True)
def _plain_compilers(here, monkeypatch):
    need("cc")
    for name in "CC CXX FC CPPFLAGS CFLAGS CXXFLAGS FFLAGS LDFLAGS LDLIBS".split():  # noqa: SIM905
        monkeypatch.delenv(name, raising=False)
