"""Print the rates, and exit with 1 if there was a false alarm or a required rate was missed."""

import argparse
import sys
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import pandas as pd
from tabulate import tabulate

from laguerre_lab.harness.benchmarks.calibration.draws import (
    HARMLESS,
    SAMPLE_EVERY,
    Subject,
    Trial,
    draw,
)
from laguerre_lab.harness.benchmarks.calibration.settings import Setting, settings_of
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.references.known import family_names

#: The limits of the slices were fixed on seeds below this one.
FIRST_SEED = 100_000
_REQUIRED = {10: 0.95, 30: 0.99}  # of a main setting, for each size of loss


def summary(trials: pd.DataFrame, required: dict[int, float]) -> tuple[str, bool]:
    """Return the text for one setting, and whether it is good enough."""
    harmless, lossy = trials[trials["change"] == HARMLESS], trials[trials["change"] != HARMLESS]
    alarms = harmless[harmless["failed"]]
    lines = [
        f"{len(alarms)} false alarms in {len(harmless):,} verdicts; "
        f"the nearest used {harmless['share'].max():.0%} of its allowance.",
        *(f"  seed {row.seed}: {row.where}" for row in alarms.itertuples()),
    ]
    if lossy.empty:
        return "\n".join(lines), alarms.empty
    rates = lossy.groupby(["where", "change", "size"], sort=False)["failed"].mean()
    met = all(rate >= required.get(size, 0) for (_, _, size), rate in rates.items())
    cells = (
        (100 * rates).map("{:.1f}".format).groupby(["where", "change"], sort=False).agg(" / ".join)
    )
    sizes = " / ".join(map(str, lossy["size"].unique()))
    table = cells.unstack(sort=False).fillna("").rename_axis(f"% caught of {sizes} times")
    largest = lossy[lossy["size"] == lossy["size"].max()]
    lines.append(
        f"{largest['failed'].sum():,} of {len(largest):,} losses of {lossy['size'].max()} times "
        f"caught; the least used {largest['share'].min():.0%} of its allowance."
    )
    missed = largest[~largest["failed"]]
    lines += [f"  seed {row.seed}: {row.change}, {row.where}" for row in missed.itertuples()]
    return "\n".join([*lines, tabulate(table, headers="keys")]), alarms.empty and met


def _trials(setting: Setting, options: argparse.Namespace, pool: Executor) -> pd.DataFrame:
    """Print the setting's title, and return the trials of all its draws."""
    count, lossy = (max(round(n * options.share), 1) for n in (setting.draws, setting.lossy_draws))
    lossy = 0 if options.where else lossy  # a domain may leave out where the losses are
    lean = setting.lean and not options.thorough
    what = f"{setting.family} {setting.quantity} in {setting.dtype}"
    print(f"{what}, {count:,}{' lean' if lean else ''} draws, {lossy:,} with losses", flush=True)
    subject = Subject(setting.quantity, setting.dtype, setting.family, options.where, lean)
    seeds = range(options.first_seed, options.first_seed + count)
    losses = [k < lossy for k in range(count)]
    found = pool.map(partial(draw, subject), seeds, losses, chunksize=SAMPLE_EVERY if lean else 1)
    return pd.DataFrame([trial for trials in found for trial in trials], columns=Trial._fields)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--family", choices=family_names(), help="only this one")
    parser.add_argument("--quantity", help="only this one")
    parser.add_argument("--share", type=float, default=1, help="of the usual number of draws")
    parser.add_argument("--thorough", action="store_true", help="try every change in every draw")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--where", help="count only false alarms, in this domain")
    parser.add_argument("--jobs", type=int, default=Execution().job_count())
    options, good = parser.parse_args(), True
    # A domain is stated in one family's terms.
    families = [options.family or DEFAULT_FAMILY.name]
    if not (options.family or options.where):
        families = list(family_names())
    settings = [setting for family in families for setting in settings_of(family)]
    if not (chosen := [one for one in settings if options.quantity in (None, one.quantity)]):
        parser.error(f"no setting has the quantity {options.quantity}")
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        for setting in chosen:
            trials = _trials(setting, options, pool)
            text, met = summary(trials, _REQUIRED if setting.required else {})
            print(f"{text}\n", flush=True)
            good &= met
    return 0 if good else 1


if __name__ == "__main__":
    sys.exit(main())
