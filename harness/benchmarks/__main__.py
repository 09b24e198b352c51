"""Print the speed ratios, and draw accuracy against speed: `tox -e bench`."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
from tabulate import tabulate

from laguerre_lab.harness.benchmarks import release, targets
from laguerre_lab.harness.benchmarks.comparisons import compare
from laguerre_lab.harness.benchmarks.methods import survey
from laguerre_lab.harness.benchmarks.oracle_costs import oracle_costs
from laguerre_lab.harness.benchmarks.timing import machine
from laguerre_lab.reports.figures.speed import accuracy_against_speed

_SECONDS_A_RATIO = 3.0
_SECONDS_A_METHOD = 0.2


def markdown(ratios: pd.DataFrame) -> str:
    """Return the ratios as the table that the docs show."""
    rows = [
        (
            row["work"],
            row["against"],
            f"{_three_digits(row['measured'])} {row['unit']}",
            f"{row['target']:g}{'' if row['met'] else ' (missed)'}",
            f"{1000 * row['seconds']:.4g} / {1000 * row['their_seconds']:.4g}",
            " / ".join(_ulps(row[side]) for side in ("ulps", "their_ulps") if pd.notna(row[side])),
        )
        for row in ratios.to_dict("records")
    ]
    headers = "Work", "Against", "Measured", "Target", "Times, ms", "Largest errors, ulp"
    return tabulate(rows, headers, tablefmt="github", disable_numparse=True)


def _three_digits(ratio: float) -> str:
    return f"{float(f'{ratio:.3g}'):,g}"


def _ulps(error: float) -> str:
    if error == float("inf"):
        return "fails"
    return f"{error:.2f}" if error < 10 else f"{error:,.0f}"


def _ratios(folder: Path) -> pd.DataFrame:
    chosen = [*targets.long_arrays(), *targets.small_calls(), *targets.others(folder)]
    chosen += oracle_costs()
    environment = release.unpacked(folder / "release")
    if environment is None:
        print(f"Not measured: the targets against {release.COMMIT}. Run this in a git clone.\n")
        return compare(chosen, _SECONDS_A_RATIO)
    with release.running(environment) as evaluate:
        chosen += targets.against_the_release(environment, evaluate)
        return compare(chosen, _SECONDS_A_RATIO)


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m laguerre_lab.harness.benchmarks", description=__doc__
    )
    parser.add_argument(
        "--out", type=Path, default=Path("bench"), metavar="DIR", help="default: %(default)s"
    )
    out = parser.parse_args().out
    described = machine()
    try:
        out.mkdir(parents=True, exist_ok=True)
        (out / "machine.txt").write_text(described + "\n")
    except OSError as error:
        parser.error(f"cannot write to --out: {error}")
    print(described, end="\n\n", flush=True)
    with TemporaryDirectory() as folder:
        ratios = _ratios(Path(folder))
    ratios.to_csv(out / "ratios.csv", index=False)
    print(markdown(ratios), flush=True)
    methods = survey(_SECONDS_A_METHOD)
    methods.to_csv(out / "methods.csv", index=False)
    accuracy_against_speed(methods).savefig(out / "speed.png", dpi=110)
    print(f"\nWrote ratios.csv, methods.csv, speed.png and machine.txt to {out}")


if __name__ == "__main__":
    main()
