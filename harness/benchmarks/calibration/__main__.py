"""Print the rates, and exit with 1 if there was a false alarm or a required rate was missed."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import NamedTuple

import pandas as pd
from tabulate import tabulate

from laguerre_lab.harness.benchmarks.calibration.draws import HARMLESS, Trial, draw
from laguerre_lab.harness.run.execution import Execution

#: The limits of the slices were fixed on seeds below this one.
FIRST_SEED = 100_000
_REQUIRED = {10: 0.95, 30: 0.99}  # of the main setting, for each size of loss


class Setting(NamedTuple):
    quantity: str
    dtype: str
    draws: int
    lossy_draws: int  # the first so many of them try the losses too


SETTINGS = (
    Setting("polynomial", "float64", 1000, 300),
    Setting("polynomial", "float32", 50, 50),
    Setting("function", "float64", 25, 25),
    Setting("polynomial_derivative", "float64", 25, 25),
    Setting("function_derivative", "float64", 25, 25),
    Setting("gauss", "float64", 4, 4),
)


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
    table = cells.unstack(sort=False).rename_axis("% caught of 10 / 30 times")
    return "\n".join([*lines, tabulate(table, headers="keys")]), alarms.empty and met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--share", type=float, default=1, help="of the usual number of draws")
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--quantity", help="only this one")
    parser.add_argument("--where", help="count only false alarms, in this domain")
    options, good = parser.parse_args(), True
    with ProcessPoolExecutor(Execution().job_count(), get_context("spawn")) as pool:
        for setting in SETTINGS:
            if options.quantity not in (None, setting.quantity):
                continue
            count, lossy = (max(round(n * options.share), 1) for n in setting[2:])
            lossy = 0 if options.where else lossy  # a domain may leave out where the losses are
            seeds = range(options.first_seed, options.first_seed + count)
            losses = [k < lossy for k in range(count)]
            one_draw = partial(draw, setting.quantity, setting.dtype, where=options.where)
            found = pool.map(one_draw, seeds, losses)
            trials = pd.DataFrame([t for trials in found for t in trials], columns=Trial._fields)
            text, met = summary(trials, _REQUIRED if setting == SETTINGS[0] else {})
            title = f"{setting.quantity} in {setting.dtype}, {count:,} draws, {lossy:,} with losses"
            print(f"{title}\n{text}\n", flush=True)
            good &= met
    return 0 if good else 1


if __name__ == "__main__":
    sys.exit(main())
