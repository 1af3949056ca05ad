"""A notebook's handle on its paper: its gauges, exhibits, printed numbers and findings."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from hydropersist.compendium import scorecard
from hydropersist.compendium.contents import exhibit_title, listed_exhibits
from hydropersist.compendium.display import has_labels, plain, say, show_figure, show_table
from hydropersist.compendium.printed import aligned, read_text_table
from hydropersist.compendium.results import COLUMNS, STAGE_VARIABLE, write_results
from hydropersist.files import DATA, write_atomically
from hydropersist.plots.style import use_style
from hydropersist.records.catalogue import Source, entries, find_source

Data = str | Source | Sequence[Source]
_PROBLEMS_SHOWN = 12
_SMALL_SCORECARD = 40


class Paper:
    """Shows a paper's exhibits and checks its numbers; under `reproduce` it also saves them.

    Run by hand, a notebook writes nothing and a broken scorecard rule only warns, so a reader can
    change any parameter. Running a cell again replaces what it recorded.
    """

    def __init__(self, paper: str, part: str = "") -> None:
        self.id = paper
        self.notebook = f"{paper}_{part}" if part else paper
        listed = listed_exhibits()
        self._listed = list(listed.loc[listed["paper"] == paper, "exhibit"])
        prose = DATA / "printed" / paper / (f"prose-{part}.csv" if part else "prose.csv")
        self._prose = read_text_table(prose, ["exhibit", "quantity", "printed"]).set_index("quantity")
        if self._prose.index.has_duplicates:
            raise ValueError(f"{prose.name} repeats {self._prose.index[self._prose.index.duplicated()][0]!r}")
        self._stage = Path(stage) if (stage := os.environ.get(STAGE_VARIABLE)) else None
        self._exhibits: dict[str, dict[str, Any]] = {}
        self._rows: dict[tuple[str, str], dict[str, Any]] = {}
        self._findings: dict[str, dict[str, Any]] = {}
        self._closed = False
        use_style()

    def gauge(self, gauge_id: str) -> Source:
        """The paper's gauge if the data folder holds it, otherwise its labelled stand-in."""
        for entry in entries():
            if (entry.notebook, entry.gauge) == (self.notebook, gauge_id):
                return find_source(entry)
        raise ValueError(f"{gauge_id!r} is not in data/catalogue/{self.notebook}.csv")

    def figure(self, exhibit: str, figure: Figure, caption: str, *, data: Data, stamp: str = "") -> None:
        """Show and save a figure, with the records that it stands on written on it."""
        kind, stamp = _standing(data, stamp)
        png = show_figure(figure, self._caption(exhibit, caption), stamp=stamp, marks={"anchor": exhibit})
        self._save(exhibit, "png", png, kind, caption)

    def table(
        self, exhibit: str, table: pd.DataFrame, caption: str, *, data: Data, stamp: str = "", digits: int = 4
    ) -> None:
        """Show a table to `digits` significant digits, and save it to eight."""
        kind, stamp = _standing(data, stamp)
        caption = f"{caption} *{plain(stamp)}*" if stamp else caption
        show_table(table, digits, self._caption(exhibit, caption), marks={"anchor": exhibit})
        rounded = table.astype(object).map(_eight_digits)
        text = rounded.to_csv(index=has_labels(table), lineterminator="\n")
        self._save(exhibit, "csv", text, kind, caption)

    def printed(self, name: str, index: int = 1) -> pd.DataFrame:
        """A table as the paper prints it, as text, labelled by its first `index` columns."""
        table = read_text_table(DATA / "printed" / self.id / f"{name}.csv")
        return table.set_index(list(table.columns[:index])) if index else table

    def check(
        self, quantity: str, recomputed: Any, *, data: Data, se: float | None = None, exact: bool = False
    ) -> None:
        """Check one number of the paper's prose; `scorecard.judge` has the rules."""
        if quantity not in self._prose.index:
            raise ValueError(f"{quantity!r} is not among the printed numbers in data/printed/{self.id}")
        exhibit, printed = self._prose.loc[quantity, ["exhibit", "printed"]]
        self._add_row(str(exhibit), quantity, str(printed), recomputed, _kind(data), se, exact)

    def check_table(
        self,
        exhibit: str,
        printed: pd.DataFrame,
        recomputed: Any,
        *,
        data: Data,
        se: Any = None,
        exact: bool = False,
    ) -> None:
        """Check every printed cell. `recomputed` and `se` match `printed` by label, or else by position."""
        values = aligned(recomputed, printed)
        errors = aligned(np.nan if se is None else se, printed)
        names = [f"{name} " if name else "" for name in printed.index.names]
        kind, cells = _kind(data), printed.to_numpy()
        if printed.index.has_duplicates:
            raise ValueError(f"the rows of {exhibit} need distinct labels")
        for i, label in enumerate(printed.index):
            parts = label if isinstance(label, tuple) else (label,)
            row = ", ".join(f"{name}{part}" for name, part in zip(names, parts, strict=True))
            for j, column in enumerate(printed.columns):
                if not isinstance(cell := cells[i, j], str) and not pd.isna(cell):
                    raise TypeError(f"printed values of {exhibit} must stay text, to keep their digits")
                if isinstance(cell, str) and cell.strip():
                    self._add_row(exhibit, f"{row}; {column}", cell, values[i, j], kind, errors[i, j], exact)

    def finding(self, finding: str, *, kind: str, consequence: int, title: str, text: str) -> None:
        """State what this cell shows about the paper. The findings page links here."""
        if kind not in scorecard.FINDING_KINDS or consequence not in scorecard.CONSEQUENCES:
            raise ValueError(f"kind is one of {', '.join(scorecard.FINDING_KINDS)}; consequence is 1, 2 or 3")
        self._require_open()
        text = text.strip()
        self._findings[finding] = {
            "finding": finding, "kind": kind, "consequence": consequence, "title": title, "text": text
        }  # fmt: skip
        body = f"**{scorecard.FINDING_KINDS[kind]} · {title}**\n\n{text}"
        say("> " + body.replace("\n", "\n> "), marks={"anchor": f"finding-{finding}", "role": kind})

    @property
    def rows(self) -> pd.DataFrame:
        """The checks made so far."""
        return self._frame("scorecard", self._rows)

    def scorecard(self) -> None:
        """Show the verdicts, and insist that findings explain every difference and nothing else."""
        rows = self.rows
        known = read_text_table(
            DATA / "differences" / f"{self.notebook}.csv", ["exhibit", "quantity", "finding"]
        )
        titles = {finding: fields["title"] for finding, fields in self._findings.items()}
        rows["note"], problems = scorecard.explain(rows, known, titles)
        unchecked = self._prose.index.difference(list(rows["quantity"]))
        problems += [f"{quantity}: printed but never checked" for quantity in unchecked]
        if problems:
            listing = "".join(f"\n- {problem}" for problem in problems[:_PROBLEMS_SHOWN])
            message = (
                f"{len(problems)} scorecard rows disagree with data/differences/{self.notebook}.csv:{listing}"
            )
            if self._stage:
                raise scorecard.ScorecardError(message)
            say(f"**Warning**, to be expected if you changed a parameter. {message}")
        if len(rows):
            _show_scorecard(rows)
        if self._stage:
            self._closed = True
            in_order = {
                exhibit: self._exhibits[exhibit] for exhibit in self._listed if exhibit in self._exhibits
            }
            write_results(self._stage, "exhibits", self._frame("exhibits", in_order))
            write_results(self._stage, "scorecard", rows)
            write_results(self._stage, "findings", self._frame("findings", self._findings))

    def _require_open(self) -> None:
        if self._closed:
            raise scorecard.ScorecardError("exhibits, checks and findings must come before scorecard()")

    def _caption(self, exhibit: str, caption: str) -> str:
        if exhibit not in self._listed and not exhibit.startswith("extra-"):
            raise ValueError(f"{self.id} has no {exhibit!r} in data/exhibits.csv; ours start with 'extra-'")
        return f"**{exhibit_title(exhibit)}.** {caption}" if self._listed else caption

    def _save(self, exhibit: str, suffix: str, content: str | bytes, data: str, caption: str) -> None:
        if exhibit in self._listed:
            self._require_open()
        file = f"{self.id}/{exhibit}.{suffix}"
        self._exhibits[exhibit] = {"exhibit": exhibit, "file": file, "data": data, "caption": caption}
        if self._stage:
            write_atomically(self._stage / file, content)

    def _add_row(
        self, exhibit: str, quantity: str, printed: str, value: Any, data: str, se: Any, exact: bool
    ) -> None:
        self._require_open()
        judgement = scorecard.judge(printed, value, data, se=None if se is None else float(se), exact=exact)
        fields = {"exhibit": exhibit, "quantity": quantity, "printed": printed, "data": data, "note": ""}
        self._rows[exhibit, quantity] = fields | vars(judgement)

    def _frame(self, name: str, records: dict[Any, dict[str, Any]]) -> pd.DataFrame:
        table = pd.DataFrame(list(records.values()), columns=COLUMNS[name])
        return table.assign(paper=self.id, notebook=self.notebook)


def _show_scorecard(rows: pd.DataFrame) -> None:
    rows = rows.assign(exhibit=rows["exhibit"].map(exhibit_title), finding=rows["note"].str.partition(":")[0])
    if len(rows) <= _SMALL_SCORECARD:
        shown = rows.assign(recomputed=rows["recomputed"].map(_number_or_text))
        columns = ["exhibit", "quantity", "printed", "recomputed", "verdict", "finding"]
        show_table(shown[columns].rename(columns={"finding": "note"}), digits=5)
        return
    differing = rows[rows["verdict"] == "differs"]
    reasons = differing.groupby("exhibit")["finding"].agg(lambda names: ", ".join(dict.fromkeys(names)))
    show_table(scorecard.count_verdicts(rows, "exhibit").assign(findings=reasons).reset_index())


def _number_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _eight_digits(value: Any) -> Any:
    if not isinstance(value, float | np.floating):
        return value
    return "" if np.isnan(value) else f"{value if abs(float(value)) > 1e-14 else 0.0:.8g}"


def _sources(data: Data) -> list[Source]:
    if isinstance(data, str):
        return []
    return [data] if isinstance(data, Source) else list(data)


def _kind(data: Data) -> str:
    if isinstance(data, str):
        if data not in scorecard.DATA_KINDS:
            raise ValueError(f"data is a gauge or one of {', '.join(scorecard.DATA_KINDS)}, not {data!r}")
        return data
    kinds = {source.data for source in _sources(data)}
    return kinds.pop() if len(kinds) == 1 else "partial"


def _standing(data: Data, stamp: str) -> tuple[str, str]:
    """What an exhibit stands on, and the words that tell its reader so."""
    kind = _kind(data)
    labels = "; ".join(dict.fromkeys(source.label for source in _sources(data)))
    if kind in ("partial", "stand-in") and not (labels or stamp):
        raise ValueError(f"an exhibit on {kind} data must name it: pass the gauges as data, or a stamp")
    return kind, " ".join(filter(None, [labels and f"Data: {labels}.", stamp]))
