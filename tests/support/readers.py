"""A report as its readers meet it: in a browser, and through LaTeX."""

import re
import shutil
import subprocess

from tools import need

DESKTOP, PHONE = {"width": 1366, "height": 768}, {"width": 375, "height": 700}
WORDS_BEFORE_THE_PICTURE = """() => {
    const range = document.createRange();
    range.setStartBefore(document.body);
    range.setEndBefore(document.querySelector("img"));
    return range.toString().trim().split(/\\s+/).length;
}"""
_LINKS = "[...document.links].map(link => link.getAttribute('href'))"
_IDS = "[...document.querySelectorAll('[id]')].map(element => element.id)"
_UNFOLD = "document.querySelectorAll('details').forEach(fold => fold.open = true)"


def opened(folder):
    """Yield the page in Chromium at each width, once it has passed what every report must."""
    need("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for size in (DESKTOP, PHONE):
            page, faults = browser.new_page(viewport=size, offline=True), []
            for event in ("console", "requestfailed"):
                page.on(event, lambda fault, faults=faults: faults.append(fault))
            page.goto((folder / "index.html").absolute().as_uri())
            assert faults == []
            if size is DESKTOP and page.locator("#overview img").count():
                assert _bottom(page.locator("#overview img")) < size["height"]
            yield page
            _check_links(page, folder)
            _check_layout(page, size)


def _bottom(element):
    box = element.bounding_box()
    return box["y"] + box["height"]


def _check_links(page, folder):
    ids = page.evaluate(_IDS)
    assert len(ids) == len(set(ids))
    links = page.evaluate(_LINKS)
    assert "errors.csv" in links
    for link in links:
        assert link[1:] in ids or link.startswith("https:") or (folder / link).is_file(), link


def _check_layout(page, size):
    page.evaluate(_UNFOLD)
    assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    assert page.locator("nav").bounding_box()["y"] == 0
    # However far a table is scrolled sideways, its rows keep their names.
    table = page.locator("#accuracy .scroll").first
    table.evaluate("element => element.scrollLeft = 1000")
    assert table.locator("td").first.bounding_box()["x"] >= 0


def compiled(source):
    """Return the PDF of a LaTeX file, in which nothing is missing or runs off the page."""
    need("pdflatex")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source.name]
    for _ in range(2):  # the second finds the labels
        done = subprocess.run(command, cwd=source.parent, capture_output=True)
        log = done.stdout.decode(errors="replace")
        assert done.returncode == 0, log[-2000:]
    complaints = re.findall(r"LaTeX Warning.*|Overfull \\[hv]box \(\d\d.*\n.*", log)
    assert not complaints, complaints
    return source.with_suffix(".pdf").read_bytes()
