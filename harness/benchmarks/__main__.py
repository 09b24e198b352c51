"""Print the speed ratios and the times, and draw accuracy against speed: `tox -e bench`."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
from tabulate import tabulate

from laguerre_lab.harness.benchmarks import durations, release, targets
from laguerre_lab.harness.benchmarks.comparisons import compare
from laguerre_lab.harness.benchmarks.methods import survey
from laguerre_lab.harness.benchmarks.oracle_costs import oracle_costs
from laguerre_lab.harness.benchmarks.overheads import overheads
from laguerre_lab.harness.benchmarks.timing import machine
from laguerre_lab.reports.figures.speed import accuracy_against_speed

_SECONDS_A_RATIO = 3.0
_SECONDS_A_DURATION = 1.0
_SECONDS_A_METHOD = 0.2


def markdown(ratios: pd.DataFrame) -> str:
    """Return the ratios as a table."""
    rows = [
        (
            row["work"],
            row["against"],
            f"{_three_digits(row['measured'])} {row['unit']}",
            _target(row["target"], row["met"]),
            f"{1000 * row['seconds']:.4g} / {1000 * row['their_seconds']:.4g}",
            " / ".join(_ulps(row[side]) for side in ("ulps", "their_ulps") if pd.notna(row[side])),
        )
        for row in ratios.to_dict("records")
    ]
    headers = "Work", "Against", "Measured", "Target", "Times, ms", "Largest errors, ulp"
    return tabulate(rows, headers, tablefmt="github", disable_numparse=True)


def times_markdown(times: pd.DataFrame) -> str:
    """Return the times of single calls as a table."""
    rows = [(row["work"], _duration(row["seconds"])) for row in times.to_dict("records")]
    return tabulate(rows, ("Work", "Time"), tablefmt="github", disable_numparse=True)


def _target(target: float | None, met: bool | None) -> str:
    if met is None:
        return ""
    return f"{target:g}" if met else f"{target:g} (missed)"


def _duration(seconds: float) -> str:
    if seconds < 0.1:
        return f"{_three_digits(1000 * seconds)} ms"
    return f"{_three_digits(seconds)} s"


def _three_digits(number: float) -> str:
    return f"{float(f'{number:.3g}'):,g}"


def _ulps(error: float) -> str:
    if error == float("inf"):
        return "fails"
    return f"{error:.2f}" if error < 10 else f"{error:,.0f}"


def _ratios(folder: Path) -> pd.DataFrame:
    chosen = [*targets.long_arrays(), *targets.small_calls(), *overheads()]
    chosen += [*targets.others(folder), *oracle_costs()]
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
    print(markdown(ratios), end="\n\n", flush=True)
    times = durations.measure(durations.calls(), durations.first_calls(), _SECONDS_A_DURATION)
    times.to_csv(out / "times.csv", index=False)
    print(times_markdown(times), flush=True)
    methods = survey(_SECONDS_A_METHOD)
    methods.to_csv(out / "methods.csv", index=False)
    accuracy_against_speed(methods).savefig(out / "speed.png", dpi=110)
    print(f"\nWrote ratios.csv, times.csv, methods.csv, speed.png and machine.txt to {out}")


if __name__ == "__main__":
    main()
