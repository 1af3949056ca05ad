"""The static site, and the findings page that a forge can show, built from a run's outputs."""

import platform
import re
from importlib import metadata, resources
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
from markupsafe import Markup

from hydropersist.compendium import scorecard
from hydropersist.compendium.contents import PAPERS, exhibit_title, paper_of, reading_rank
from hydropersist.compendium.render import render_notebook, render_template
from hydropersist.compendium.results import Results, read_results
from hydropersist.compendium.verdicts import summarise_papers
from hydropersist.files import write_atomically

_VERSIONS = ("hydropersist", "numpy", "scipy", "pandas", "matplotlib", "papermill", "jupytext", "ipykernel")
_ASSETS = ("stix-two-math.woff2", "stix-two-math-LICENSE.txt", "filter.js")
_PAGE_FOR_FILE = {"../figures/findings.md": "findings.html", "../figures/scorecard.csv": "scorecard.html"}


def build_site(out: Path, notebooks: list[str]) -> None:
    """Write `out/site` and `out/figures/findings.md` from those of `notebooks` that have been run."""
    site, figures = out / "site", out / "figures"
    executed = {
        name: nbformat.read(path, as_version=4)
        for name in sorted(notebooks, key=reading_rank)
        if (path := out / "notebooks" / f"{name}.ipynb").exists()
    }
    pages = {name: render_notebook(notebook) for name, notebook in executed.items()}
    exhibits, rows = read_results(figures, "exhibits"), read_results(figures, "scorecard")
    context = {
        "pages": pages,
        "page_of": _page_of,
        "paper_of": paper_of,
        "exhibit_title": exhibit_title,
        "papers": PAPERS,
        "rules": scorecard,
        "summary": summarise_papers(Results.read(figures)),
        "exhibits": exhibits.to_dict("records"),
        "rows": rows.to_dict("records"),
        "findings": _findings_by_paper(read_results(figures, "findings"), rows, executed),
        "versions": {"Python": platform.python_version()}
        | {name: metadata.version(name) for name in _VERSIONS},
    }
    for name, page in pages.items():
        body = _relinked(page.body, list(pages))
        html = render_template("notebook.html", here=name, notebook=page, body=body, **context)
        write_atomically(site / _page_of(name), html)
    for name in ("index", "findings", "gallery", "scorecard"):
        write_atomically(
            site / f"{name}.html", render_template(f"{name}.html", here=f"{name}.html", **context)
        )
    write_atomically(figures / "findings.md", render_template("findings.md", **context))
    for asset in _ASSETS:
        write_atomically(site / asset, (resources.files(__package__) / "templates" / asset).read_bytes())
    for file in [*exhibits["file"], "scorecard.csv"]:
        if (figures / file).exists():
            write_atomically(site / "figures" / file, (figures / file).read_bytes())


def _page_of(notebook: str) -> str:
    return "tour.html" if notebook == "index" else f"{notebook}.html"


def _relinked(body: Markup, notebooks: list[str]) -> Markup:
    """Point links between files of the checkout at their pages; one with no page keeps only its words."""
    targets = {f"{name}.ipynb": _page_of(name) for name in notebooks} | _PAGE_FOR_FILE

    def relink(link: re.Match[str]) -> str:
        file, anchor, words = link.groups()
        return f'<a href="{targets[file]}{anchor}">{words}</a>' if file in targets else words

    return Markup(re.sub(r'<a href="([^":#]+)(#[^"]*|)">(.*?)</a>', relink, body, flags=re.DOTALL))


def _findings_by_paper(
    findings: pd.DataFrame, rows: pd.DataFrame, executed: dict[str, nbformat.NotebookNode]
) -> dict[str, list[dict[str, Any]]]:
    """Each paper's findings, most consequential first, with their cell and the rows that they explain."""
    cells = {
        (name, output.get("metadata", {}).get("anchor")): cell.execution_count
        for name, notebook in executed.items()
        for cell in notebook.cells
        for output in cell.get("outputs", [])
    }
    explained = rows.groupby([rows["notebook"], rows["note"].str.replace(r":.*", "", regex=True)]).size()
    by_paper: dict[str, list[dict[str, Any]]] = {}
    for record in findings.to_dict("records"):
        notebook, finding = record["notebook"], record["finding"]
        entry = {str(key): value for key, value in record.items()}
        entry["consequence"] = int(record["consequence"])
        entry["cell"] = cells.get((notebook, f"finding-{finding}"))
        entry["rows"] = int(explained.get((notebook, finding), 0))
        by_paper.setdefault(record["paper"], []).append(entry)
    kinds = list(scorecard.FINDING_KINDS)
    for found in by_paper.values():
        found.sort(key=lambda entry: (-entry["consequence"], kinds.index(entry["kind"])))
    return by_paper
