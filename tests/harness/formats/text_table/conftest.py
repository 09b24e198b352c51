import pytest
from text_tables import NAMES

from laguerre_lab.harness.formats.text_table.reader import read_table


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "values.csv"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, required=NAMES, **options)

    return read
