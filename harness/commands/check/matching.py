"""Setting recorded rows at the sites of a check, whatever their order and their regions."""

from collections.abc import Sequence

import pandas as pd

from laguerre_lab.algorithms.terms import PARAMETERS
from laguerre_lab.harness.commands.check.pairs import point_of, with_plain_zeros
from laguerre_lab.harness.commands.check.recorded import Recorded
from laguerre_lab.harness.commands.check.regressions import ENOUGH
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.formats.float_text import format_float
from laguerre_lab.harness.points.site import GIVEN, Site, parameter_texts
from laguerre_lab.harness.points.space import Space


def in_regions(sites: Sequence[Site], space: Space) -> list[Site]:
    """Give each site that has no region the first that holds it, so that a loss there shows.

    A region that would get too few calls to be judged closely gets none.
    """
    placed = list(sites)
    for region in space.regions:
        inside = [k for k, s in enumerate(placed) if s.region == GIVEN and space.holds(region, s)]
        if len({(placed[k].n, placed[k].alpha, placed[k].beta) for k in inside}) >= ENOUGH:
            for k in inside:
                placed[k] = placed[k]._replace(region=region.name)
    return placed


def site_frame(sites: Sequence[Site], space: Space) -> pd.DataFrame:
    """Return the sites in the columns, and the spelling, of rows of errors."""
    places = [site.at if space.indexed else format_float(site.at) for site in sites]
    texts = list(map(parameter_texts, sites))
    frame = pd.DataFrame(
        {
            "region": pd.Series([site.region for site in sites], dtype=object),
            "n": [site.n for site in sites],
            **{
                name: pd.Series([own[name] or "" for own in texts], dtype=object)
                for name in PARAMETERS
            },
            space.coordinate: pd.Series(places, dtype="Int64" if space.indexed else object),
        }
    )
    return with_plain_zeros(frame)


def rows_at(side: Recorded, sites: pd.DataFrame) -> pd.DataFrame:
    """Return the side's row at each site that it has, in the region of that site."""
    refuse_apart(side, sites)
    rows = sites.drop_duplicates().merge(side.errors.drop(columns="region"), on=_site_key(side))
    return rows[side.errors.columns]


def refuse_apart(side: Recorded, others: pd.DataFrame) -> None:
    """Refuse a side that has none of the points of some sites or rows."""
    points = others[_site_key(side)].drop_duplicates()
    if points.merge(side.errors).empty:
        raise InputError(
            f"{side.label} has none of the {len(points):,} points to compare at, such as "
            f"{place_text(points)}; compute it there, and print alpha and x with every digit"
        )


def refuse_rounded(side: Recorded, wanted: pd.DataFrame) -> None:
    """Refuse a side that lacks a wanted point and has nearly that one in its place.

    Printing moved it, on one side or the other, and that is no fault of the program.
    """
    key = _site_key(side)
    own, others = (rows[key].drop_duplicates() for rows in (side.errors, wanted))
    both = own.merge(others, how="outer", indicator="held")
    floats = [name for name in key if name in (*PARAMETERS, "x")]
    rough = {f"rough {name}": both[name].map(_roughly) for name in floats}
    both = both.assign(**rough)
    further, missing = (both[both["held"] == held] for held in ("left_only", "right_only"))
    same = [*(name for name in key if name not in floats), *rough]
    twins = further.merge(missing, on=same, suffixes=("", " wanted"))
    if len(twins):
        theirs = twins.assign(**{name: twins[f"{name} wanted"] for name in floats})
        raise InputError(
            f"{side.label} has {place_text(twins[key])} in place of {place_text(theirs[key])}; "
            "print alpha and x with every digit on both sides, as %.17g does"
        )


def _roughly(text: str) -> str:
    """Keep fewer digits than any program prints: C's %g gives six."""
    return f"{float(text or 0):.4e}"


def _site_key(side: Recorded) -> list[str]:
    return [name for name in point_of(side.errors) if name != "part"]


def place_text(rows: pd.DataFrame) -> str:
    """Name the first row by all its cells."""
    return ", ".join(f"{name} = {cell}" for name, cell in rows.iloc[0].items() if cell != "")
