"""`verify` passes as shipped, and goes red for each kind of fault."""

import html
import json
import re
from dataclasses import replace
from decimal import Decimal
from functools import partial
from unittest import mock

import pytest
from docstring_examples import run_examples
from readers import WORDS_BEFORE_THE_PICTURE, compiled, opened
from user_recurrences import sloppy_by

from laguerre_lab.algorithms import registry
from laguerre_lab.harness import load_run, report, verify
from laguerre_lab.harness.commands.report import run_tables
from laguerre_lab.harness.paper import evidence, fixed_points
from laguerre_lab.harness.paper.claims.claim import Topic
from laguerre_lab.harness.paper.profiles import Profile
from laguerre_lab.harness.paper.theorems import statements
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.reports import terminal


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """The example in the docstring, with its run kept for the tests of the folder."""
    kept = partial(verify, out=tmp_path_factory.mktemp("verify"), jobs=1)
    with mock.patch("laguerre_lab.harness.verify", kept):
        return run_examples(verify.__doc__, "verify")


@pytest.fixture
def quick(example):
    assert "run" in example.names, example.failures
    return example.names["run"]


@pytest.fixture
def few_claims(monkeypatch):
    """Spare the runs that are meant to fail the paper's other claims."""
    topic = evidence.TOPICS["residual_sizes"]
    monkeypatch.setattr(evidence, "TOPICS", {topic.name: topic})
    return topic


def failures(run):
    assert run.passed is False
    failed = run.checks[run.checks["passed"] == 0]
    return set(failed["gate"] + ": " + failed["subject"])


def test_the_example_in_its_docstring_runs(example):
    assert not example.failures, example.failures


def test_the_quick_profile_passes_and_writes_the_whole_folder(quick):
    assert quick.passed is True
    assert quick.claims["claim"].nunique() == 28
    assert "not_run" in set(quick.claims["verdict"])
    assert set(quick.errors["algorithm"]) == {e.name for e in registry.registered() if e.built_in}
    files = {file.name for file in quick.folder.iterdir()}
    assert files >= {"index.html", "summary.md", "figures", "points.csv", "bounds.csv"}
    info = json.loads((quick.folder / "run.json").read_text())
    assert {"format_version", "command", "seed", "versions", "platform"} <= set(info)

    # The refuted estimate is a finding in the report, and no failure.
    violated = quick.bounds[quick.bounds["verdict"] == "violated"]
    assert set(violated.query("check != 'linear'")["zeta"]) == {"a_priori_delta"}
    assert set(violated.query("check == 'linear'")["algorithm"]) == {"standard"}
    page = (quick.folder / "index.html").read_text(encoding="utf-8")
    assert "zeta_modified" in page
    assert "2 * k + alpha + 1 - x" in page


def test_its_summary_fits_a_screen_and_ends_with_the_pages_answers(quick):
    text = terminal.verification_text(run_tables(quick))
    assert len(text.splitlines()) < 24
    assert max(map(len, text.splitlines())) <= 80
    page = re.sub("<[^>]*>", "", (quick.folder / "index.html").read_text(encoding="utf-8"))
    answers = text[text.index("Does the thesis hold? Yes") :]
    assert " ".join(answers.split()) in " ".join(html.unescape(page).split())
    assert "What should I use? compensated for polynomials and functions, and taylor" in answers


def test_its_report_reads_in_a_browser(quick):
    for page in opened(quick.folder):
        assert 100 < page.evaluate(WORDS_BEFORE_THE_PICTURE) <= 250
        assert page.locator("#overview a[href='https://arxiv.org/abs/2212.13255']").is_visible()
        for theorem in ("energy", "pointwise", "linear", "elliptic"):
            assert page.locator(f"#{theorem}-theorem mfrac").first.bounding_box()["height"] > 20


def test_its_report_compiles_as_latex(quick):
    assert len(compiled(report(quick.folder, "latex"))) > 100_000


@pytest.mark.usefixtures("few_claims")
def test_an_energy_bound_scaled_by_nine_tenths_goes_red(monkeypatch, cli):
    def scaled(branch, terms):
        bound = energy.bound(branch, terms)
        return bound * (Decimal("0.9") if isinstance(bound, Decimal) else 0.9)

    energy, *others = statements.THEOREMS
    monkeypatch.setattr(statements, "THEOREMS", (replace(energy, bound=scaled), *others))
    status, out, _ = cli("verify --profile quick --jobs 1 --out run")
    assert status == 1
    assert "FAILED theorem: energy" in out
    failed = failures(load_run("run"))
    assert {"theorem: energy, branch 1, worst_case ζ", "claim: energy_theorem"} <= failed
    assert all("energy" in failure for failure in failed)


def test_a_sloppy_recurrence_and_an_unexpected_verdict_go_red(monkeypatch, few_claims):
    sloppy = sloppy_by(1e-11)
    entry = registry.find("polynomial", "standard")
    sloppy.__module__ = entry.function.__module__
    monkeypatch.setitem(
        registry._TABLE, ("polynomial", "standard"), replace(entry, function=sloppy)
    )
    swapped = {"confirmed": "refuted", "refuted": "confirmed"}
    claims = tuple(replace(c, expected=swapped[c.expected]) for c in few_claims.claims[:2])
    monkeypatch.setitem(evidence.TOPICS, few_claims.name, Topic(few_claims.name, claims))

    def few_sites(profile, values, rules, seed):
        return [
            Grid(values, fixed_points.theorem_corners()[::9]),
            Grid(rules, fixed_points.paper_rules()[:5]),
        ]

    monkeypatch.setattr(Profile, "grids", few_sites)
    failed = failures(verify("quick", jobs=1))
    assert {"claim: zeta_standard", "claim: zeta_modified"} <= failed
    assert "rounding model: standard, a_priori ζ, expected to be held" in failed
    assert "rounding model: modified, a_priori ζ, expected to be held" not in failed
    accuracy = {f.split(": ")[1] for f in failed if f.startswith("accuracy")}
    assert "standard (polynomial)" in accuracy
    assert "modified (polynomial)" not in accuracy
