"""The first screen: did it pass, what to use where, and what in the paper did not hold."""

import pandas as pd

from laguerre_lab.reports.document import Block, Cell, Section, Table, Text
from laguerre_lab.reports.ranking import first_wrong, ranked
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import point_text, status_text

# These lie within the other regions.
_NOT_ADVICE = ("map", "theorem", "theorem_corners", "paper_rules")


def verdict(run: RunTables) -> Cell:
    size = f"{len(run.errors):,} values measured, to n = {run.errors['n'].max():,}"
    if run.info.get("passed") is None:
        failed, unmeasured = run.errors["failed"].sum(), run.errors["not_measured"].sum()
        note = f"{len(run.errors):,} rows: {failed:,} failed, {unmeasured:,} not measured."
        note += _wrong_values(run)
        return Cell("Measured", f"{note} This run gives no verdict.", "fair" if failed else "")
    failed = int((run.checks["passed"] == 0).sum())
    left = int((run.claims["verdict"] == "not_run").sum())
    note = f"{size}; {len(run.claims) - left} of the paper's {len(run.claims)} claims recomputed."
    note += _wrong_values(run)
    if failed or not run.info["passed"]:
        return Cell("FAILED", f"{failed} of {len(run.checks)} checks failed. {note}", "bad")
    return Cell("PASSED", f"All {len(run.checks)} checks passed. {note}", "good")


def _wrong_values(run: RunTables) -> str:
    """Return a sentence that counts them and shows one, in the main type if it has any."""
    firsts = first_wrong(run.errors, ["dtype"]).to_dict("records")
    if not firsts:
        return ""
    row = next((row for row in firsts if row["dtype"] == run.main_dtype), firsts[0])
    return (
        f" Failures with no right digit: {run.errors['wrong'].sum():,}. For one, "
        f"{row['algorithm']} ({row['quantity']}, {row['dtype']}) at {point_text(row)} "
        f"is {status_text(row)}."
    )


def failed_checks(run: RunTables) -> list[Section]:
    failed = run.checks.loc[run.checks["passed"] == 0, ["gate", "subject", "detail"]]
    table = Table(["Gate", "Subject", "Evidence"], failed.to_numpy().tolist())
    return [Section("What failed", [table])] if len(failed) else []


def everywhere(order: pd.DataFrame) -> str | None:
    """Return the algorithm that has no better in any region, if there is one among several."""
    best = order.groupby("region")["score"].transform("max")
    # A hundredth of a digit is a tie.
    wins = order.loc[order["score"] >= best - 0.01, "algorithm"].value_counts()
    regions = order["region"].nunique()
    winners = wins.index[wins == regions]
    return str(winners[0]) if len(winners) == 1 and regions > 1 else None


def _choice(rows: pd.DataFrame) -> Cell:
    if rows.empty:
        return Cell("")
    best = rows.iloc[0]
    if not best["measured"]:
        return Cell("all fail", tone="bad")
    missed = (best["failed"] + best["not_measured"]) / best["rows"]
    note = f"{best['worst_measured_digits']:.1f}" + (f" ✗{max(missed, 0.01):.0%}" if missed else "")
    return Cell(best["algorithm"], note, "poor" if missed else "")


def advice(run: RunTables, summary: pd.DataFrame) -> Section:
    """Say which algorithm is best in each region."""
    main = summary[(summary["dtype"] == run.main_dtype) & ~summary["region"].isin(_NOT_ADVICE)]
    main = main if len(main) else summary[summary["dtype"] == run.main_dtype]
    orders = {
        str(quantity): ranked(rows) for quantity, rows in main.groupby("quantity", sort=False)
    }
    leaders = {quantity: everywhere(order) for quantity, order in orders.items()}
    blocks: list[Block] = []
    for leader in dict.fromkeys(filter(None, leaders.values())):
        led = [quantity for quantity in leaders if leaders[quantity] == leader]
        rows = main[(main["algorithm"] == leader) & main["quantity"].isin(led)]
        failed = rows["failed"].sum()
        record = (
            f"{failed:,} failures"
            if failed
            else f"at worst {rows['worst_ulp_error'].max():.3g} ulp"
        )
        if wrong := rows["wrong"].sum():
            record += f", {wrong:,} of them wrong"
        blocks.append(Text(f"{leader} is best in every region ({record}) for: {', '.join(led)}."))
    rest = {q: order[order["algorithm"] != leaders[q]] for q, order in orders.items()}
    # Rules have regions of their own, so they share the table only when they are alone.
    shown = {q: order for q, order in rest.items() if q not in run.rule_quantities} or rest
    regions = main.loc[main["quantity"].isin(shown), "region"].unique()
    if any(len(order) for order in shown.values()):
        who = "The best of the others" if blocks else "The best"
        blocks.append(
            Text(f"{who} by mean digits, with its fewest digits and (✗) the share it fails:")
        )
        cells = [
            [Cell(region), *(_choice(order[order["region"] == region]) for order in shown.values())]
            for region in regions
        ]
        blocks.append(Table(["Region", *(q.replace("_", " ") for q in shown)], cells))
    title = f"Which algorithm where ({run.main_dtype})"
    return Section(title, blocks or [Text("No value could be measured.")])


def findings(run: RunTables) -> list[Section]:
    """List what was refuted, and name what needed correcting."""
    if run.claims.empty:
        return []
    by_verdict = {
        v: run.claims[run.claims["verdict"] == v]
        for v in ("refuted", "corrected", "confirmed", "not_run")
    }
    blocks: list[Block] = [
        Text(
            ", ".join(
                f"{len(rows)} {v.replace('_', ' ')}" for v, rows in by_verdict.items() if len(rows)
            )
            + "."
        )
    ]
    refuted = [
        [Cell(row["claim"], f"§{row['section']}", "bad"), Cell(row["paper_says"], row["measured"])]
        for row in by_verdict["refuted"].to_dict("records")
    ]
    if refuted:
        blocks.append(Table(["Refuted", "What the paper says, and what we measured"], refuted))
    if names := ", ".join(by_verdict["corrected"]["claim"]):
        blocks.append(Text(f"True after a correction: {names}."))
    return [Section("What in the paper did not hold", blocks)]
