from hypothesis import assume, given
from stored_files import VALUES, sites

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.harness.formats.hard_cases import with_title
from laguerre_lab.harness.formats.point_file import PointFile, points_frame, points_text
from laguerre_lab.harness.points.space import Grid


@given(written=sites())
def test_hard_cases_read_back_bit_for_bit(scratch, written):
    # The regions of a search have no apostrophes around them, and the reader takes any off.
    assume(all(site.region == site.region.strip("'") for site in written))
    table = points_frame(Grid(VALUES, written), quantity_named("function"))
    scratch.write_text(with_title(points_text(table), "laguerre"), encoding="utf-8")
    file = PointFile.of(scratch)
    assert (file.quantity, file.sites(VALUES, None, 1)) == ("function", written)
