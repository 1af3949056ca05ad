"""The site, built from the committed outputs and opened in a real browser with no network."""

import html
import re
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from hydropersist.compendium.contents import listed_exhibits, notebook_names
from hydropersist.compendium.results import read_results
from hydropersist.compendium.site import build_site

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    for folder in ("figures", "notebooks"):
        shutil.copytree(ROOT / folder, out / folder)
    build_site(out, notebook_names())
    return out / "site"


@pytest.fixture(scope="module")
def pages(site):
    return {page.name: page.read_text(encoding="utf-8") for page in site.glob("*.html")}


def test_every_link_leads_somewhere(site, pages):
    anchors = {
        name: set(map(html.unescape, re.findall(r' id="([^"]+)"', text))) for name, text in pages.items()
    }
    for name, text in pages.items():
        for link in set(re.findall(r'(?:href|src)="(?!data:|https:)([^"]+)"', text)):
            target = urlsplit(html.unescape(link))
            assert (site / (target.path or name)).is_file(), f"{name}: {link}"
            assert not target.fragment or unquote(target.fragment) in anchors[target.path or name], (
                f"{name}: {link}"
            )


def test_every_formula_is_typeset(pages):
    for name, text in pages.items():
        prose = re.sub(r"<(pre|code|style)\b.*?</\1>", "", text, flags=re.DOTALL)
        assert "unreadable-formula" not in text, name
        assert not re.findall(r".{0,30}(?:\\[a-zA-Z]{2,}|\$[^\s\d]).{0,30}", prose), name


@pytest.mark.parametrize("width", [1280, 375])
def test_pages_fit_the_screen_and_need_no_network(browser, site, pages, width):
    page = browser.new_page(viewport={"width": width, "height": 800})
    trouble = []
    page.on(
        "request", lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url)
    )
    page.on("requestfailed", lambda request: request.resource_type == "image" or trouble.append(request.url))
    page.on("pageerror", lambda error: trouble.append(error))
    for name in pages:
        page.goto((site / name).as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= width, name
    assert trouble == []


def test_the_scorecard_and_gallery_can_be_filtered(browser, site):
    page = browser.new_page()
    page.goto((site / "scorecard.html").as_uri() + "?paper=douglas2002")
    page.select_option("[name=verdict]", "differs")
    rows = read_results(ROOT / "figures", "scorecard").query(
        "paper == 'douglas2002' and verdict == 'differs'"
    )
    assert page.locator("#rows tbody tr:not([hidden])").count() == len(rows) > 0

    page.click("header >> text=Gallery")
    assert page.locator(".card:visible").count() == len(listed_exhibits())
    page.select_option("[name=paper]", "vogel1994")
    assert page.locator(".card:visible").count() == 9


def test_a_solution_stays_folded_until_asked_for(browser, site):
    page = browser.new_page()
    page.goto((site / "vogel1994.html").as_uri())
    solution = page.locator("details.solution").first
    assert not solution.locator(".output").is_visible()
    solution.locator("summary").click()
    assert solution.locator(".output").is_visible()
