"""The rules by which a recomputed number is judged against a printed one."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import pandas as pd

DATA_KINDS = ("theory", "schematic", "printed", "original", "partial", "stand-in")
VERDICTS = ("reproduced", "differs", "not-comparable")
FINDING_KINDS = {
    "holds": "Holds",
    "error": "Error in the paper",
    "approximation": "The paper's approximation",
    "scan": "Possible scan damage",
    "data": "A matter of data",
    "unknown": "Cause unknown",
    "beyond": "Beyond the paper",
}
FINDING_GROUPS = {
    "What holds": ("holds",),
    "What does not": ("error", "approximation", "scan", "data", "unknown"),
    "What we add": ("beyond",),
}
CONSEQUENCES = {3: "bears on a conclusion or a design", 2: "bears on numbers in use", 1: "minor"}
UNLISTED_ON_ORIGINAL = "cause unknown: this copy of the gauge may differ from the one the paper used"
_STANDARD_ERRORS = 4
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


class ScorecardError(Exception):
    """A notebook's checks and its list of known differences disagree."""


@dataclass(frozen=True)
class Judgement:
    recomputed: str
    tolerance: str
    verdict: str


def judge(
    printed: str, recomputed: Any, data: str, *, se: float | None = None, exact: bool = False
) -> Judgement:
    """Compare within one unit of the last printed digit, or four standard errors if that is more.

    `se` is the standard error of the difference, for a simulation. Counts (`exact`) and words must
    be equal. Nothing computed on other data than the paper's is compared.

    >>> judge("0.075", 0.07546, "theory")
    Judgement(recomputed='0.07546', tolerance='0.001', verdict='reproduced')
    >>> judge("2.88", 3.071, "theory").verdict, judge("34.2", 33.7, "partial").verdict
    ('differs', 'not-comparable')
    """
    number = _as_decimal(printed)
    if isinstance(recomputed, str):
        shown, tolerance, agrees = recomputed, "", printed.strip().casefold() == recomputed.casefold()
    elif number is None:
        shown, tolerance, agrees = _show(float(recomputed), 6), "", False
    else:
        unit = 0.0 if exact else 10.0 ** int(number.as_tuple().exponent)
        allowed = max(unit, _STANDARD_ERRORS * se) if se is not None and math.isfinite(se) else unit
        # The slack is for binary rounding only: 0.3 - 0.2 must count as one unit.
        agrees = abs(float(recomputed) - float(number)) <= allowed * (1 + 1e-9) + 1e-12 * abs(float(number))
        shown, tolerance = (
            _show(float(recomputed), max(6, len(number.as_tuple().digits) + 2)),
            f"{allowed:.3g}",
        )
    if data in ("partial", "stand-in"):
        return Judgement(shown, tolerance, "not-comparable")
    return Judgement(shown, tolerance, "reproduced" if agrees else "differs")


def explain(rows: pd.DataFrame, known: pd.DataFrame, findings: dict[str, str]) -> tuple[list[str], list[str]]:
    """The note for each row, and every way in which the rows and the `known` differences disagree.

    `known` has `exhibit, quantity, finding`; `findings` gives each finding's title by its id.
    """
    listed = {(exhibit, quantity): finding for exhibit, quantity, finding in known.to_numpy()}
    undeclared = sorted(set(listed.values()) - set(findings))
    problems = [f"the finding {finding!r} is not declared in the notebook" for finding in undeclared]
    notes = []
    for row in rows.to_dict("records"):
        finding = listed.pop((row["exhibit"], row["quantity"]), None)
        values = (
            f"{row['exhibit']}, {row['quantity']}: printed {row['printed']}, recomputed {row['recomputed']}"
        )
        note = ""
        if row["verdict"] == "not-comparable":
            note = "computed on a stand-in" if row["data"] == "stand-in" else "computed on partly other data"
        elif row["verdict"] == "differs" and finding:
            note = f"{finding}: {findings.get(finding, '')}"
        elif row["data"] == "original":
            # Agencies revise their records, and a reader's own copy must not stop the run.
            note = UNLISTED_ON_ORIGINAL if row["verdict"] == "differs" else ""
        elif row["verdict"] == "differs":
            problems.append(f"{values}; it differs and no finding explains it")
        elif finding:
            problems.append(f"{values}; it is listed under {finding!r} but no longer differs")
        notes.append(note)
    problems += [
        f"{exhibit}, {quantity}: listed as differing but never checked" for exhibit, quantity in listed
    ]
    return notes, problems


def count_verdicts(rows: pd.DataFrame, by: str) -> pd.DataFrame:
    """How many rows have each verdict, for each value of the column `by`, in order of appearance."""
    counts = pd.crosstab(rows[by], rows["verdict"]) if len(rows) else pd.DataFrame()
    counts = counts.reindex(index=rows[by].unique(), columns=list(VERDICTS), fill_value=0)
    return counts.rename_axis(index=by, columns=None)


def summarise_papers(exhibits: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Counts by paper, of numbers and also of exhibits, so that one long table cannot swamp the rest."""
    papers = list(dict.fromkeys([*exhibits["paper"], *rows["paper"]]))
    compared = rows[(rows["verdict"] != "not-comparable") & (rows["exhibit"] != "text")]
    differing = (compared["verdict"] == "differs").groupby([compared["paper"], compared["exhibit"]]).any()
    summary = {
        "exhibits": exhibits.groupby("paper").size(),
        "on stand-ins": (exhibits["data"] == "stand-in").groupby(exhibits["paper"]).sum(),
        "all numbers agree": (~differing).groupby(level=0).sum(),
        "some differ": differing.groupby(level=0).sum(),
    }
    table = pd.DataFrame(summary).reindex(papers).join(count_verdicts(rows, "paper"))
    return table.fillna(0).astype(int).rename_axis("paper")


def _as_decimal(printed: str) -> Decimal | None:
    text = printed.strip().replace("−", "-").removesuffix("%")
    text = re.sub(r"(?<=\d),(?=\d{3}(\D|$))", "", text)
    return Decimal(text) if _NUMBER.fullmatch(text) else None


def _show(value: float, digits: int) -> str:
    return "" if math.isnan(value) else f"{value if abs(value) > 1e-14 else 0.0:.{digits}g}"
