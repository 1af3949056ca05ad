"""What the compendium holds: its papers, their notebooks and their exhibits."""

import re

from hydropersist.files import DOCS, NOTEBOOKS

# In reading order.
PAPERS = {
    "vogel1994": "Vogel & Fennessey (1994)",
    "volpi2015": "Volpi et al. (2015)",
    "douglas2002": "Douglas et al. (2002)",
    "saldarriaga1970": "Saldarriaga & Yevjevich (1970)",
    "wu1997": "Wu (1997)",
}
# Where a paper makes a claim or prints a number that belongs to no exhibit.
PASSAGES = ("abstract", "text", "conclusions")
_READING_ORDER = re.findall(r"notebooks/(\w+)\.ipynb", (DOCS / "course.md").read_text(encoding="utf-8"))


def paper_of(notebook: str) -> str:
    """The paper that a notebook reruns; a notebook of our own stands for itself."""
    prefix = notebook.partition("_")[0]
    return prefix if prefix in PAPERS else notebook


def reading_rank(notebook: str) -> tuple[int, str]:
    """Sort key that puts notebooks in the order of the course, and any others after them."""
    return [*_READING_ORDER, notebook].index(notebook), notebook


def notebook_names(wanted: list[str] | None = None) -> list[str]:
    """The notebooks of the `wanted` papers or notebooks, or all of them, in reading order."""
    names = sorted((path.stem for path in NOTEBOOKS.glob("*.py")), key=reading_rank)
    choices = list(dict.fromkeys(choice for name in names for choice in (paper_of(name), name)))
    for choice in wanted or []:
        if choice not in choices:
            raise ValueError(f"no paper or notebook is called {choice!r}; choose from {', '.join(choices)}")
    return [name for name in names if not wanted or name in wanted or paper_of(name) in wanted]


def exhibit_title(exhibit: str) -> str:
    """How a reader would cite an exhibit.

    >>> exhibit_title("fig-4.2"), exhibit_title("table-a1"), exhibit_title("extra-power")
    ('Figure 4.2', 'Table A1', 'Beyond the paper')
    """
    if match := re.fullmatch(r"(fig|table)-(.+)", exhibit):
        return f"{'Figure' if match[1] == 'fig' else 'Table'} {match[2][0].upper()}{match[2][1:]}"
    return exhibit.capitalize() if exhibit in PASSAGES else "Beyond the paper"
