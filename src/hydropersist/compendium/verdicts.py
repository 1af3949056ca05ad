"""What a run's numbers and claims add up to: a verdict on each exhibit, and counts for each paper."""

import pandas as pd

from hydropersist.compendium.contents import PAPERS
from hydropersist.compendium.results import Results
from hydropersist.compendium.scorecard import CONTROL_PASSES, OTHER_DATA, UNLISTED_ON_ORIGINAL

EXHIBIT_VERDICTS = {
    "agrees": "every comparable number is right, and every claim holds",
    "mixed": "some numbers or claims are right, and some are not",
    "differs": "no comparable number is right, and no claim holds",
    "carries-over": "tested on other data only, where its claims hold. That does not confirm the paper",
    "does-not-carry-over": "tested on other data only, where a claim fails. That does not refute the paper",
    "not-testable": "it can be neither compared nor tested, for a stated reason",
    "schematic": "a sketch, with nothing to check",
}


def tally(results: Results, by: list[str]) -> pd.DataFrame:
    """Numbers and claims counted by their outcome, for each value of the columns `by`."""
    # A paper that repeats a claim in its abstract and conclusions has still made one claim.
    rows, claims = results.scorecard, results.claims.drop_duplicates([*by, "claim"])
    right = (rows["verdict"] == "reproduced") & (rows["counts_as"] == "result")
    # An identity, a count or a loose check can only count against a paper.
    compared = right | (rows["verdict"] == "differs")
    numbers = {
        "compared": compared,
        "got again": compared & rows["as_authors_verdict"].isin(["reproduced", "inferred"]),
        "inferred": compared & (rows["as_authors_verdict"] == "inferred"),
        "right": right,
        "not compared": ~compared,
    }
    holds, fails = claims["verdict"] == "holds", claims["verdict"] == "fails"
    elsewhere = claims["data"].isin(OTHER_DATA)
    outcomes = {
        "hold": holds & ~elsewhere,
        "fail": fails & ~elsewhere,
        "hold on other data": holds & elsewhere,
        "fail on other data": fails & elsewhere,
        "not testable": ~holds & ~fails,
    }
    marks = pd.concat([rows[by].assign(**numbers), claims[by].assign(**outcomes)])
    return marks.astype(dict.fromkeys([*numbers, *outcomes], float)).groupby(by, sort=False).sum().astype(int)


def judge_exhibits(results: Results) -> pd.DataFrame:
    """The exhibits, each with its verdict and the counts behind it in words."""
    keys, exhibits = ["paper", "exhibit"], results.exhibits
    counts = tally(results, keys).reindex(pd.MultiIndex.from_frame(exhibits[keys]), fill_value=0)
    each = [row for _, row in counts.iterrows()]
    verdicts = list(map(_verdict, each, exhibits["data"]))
    return exhibits.assign(verdict=verdicts, evidence=list(map(_in_words, each)))


def _verdict(counts: pd.Series, data: str) -> str:
    passed = counts["right"] + counts["hold"]
    failed = counts["compared"] - counts["right"] + counts["fail"]
    if passed:
        return "mixed" if failed else "agrees"
    if failed:
        return "differs"
    if counts["fail on other data"]:
        return "does-not-carry-over"
    if counts["hold on other data"]:
        return "carries-over"
    if data == "schematic":
        return "schematic"
    return "not-testable" if counts["not testable"] else "unchecked"


def _in_words(counts: pd.Series) -> str:
    numbers = "Numbers: {got again} of {compared} got again, {right} right."
    parts = [numbers.format_map(counts)] if counts["compared"] else []
    for where in ("", " on other data"):
        if tested := counts[f"hold{where}"] + counts[f"fail{where}"]:
            parts.append(f"Claims{where}: {counts[f'hold{where}']} of {tested} hold.")
    return " ".join(parts)


def summarise_papers(results: Results) -> pd.DataFrame:
    """The counts for each paper and for all, with exhibits too: one long table must not swamp the rest."""
    verdicts = pd.get_dummies(results.exhibits.set_index("paper")["verdict"]).groupby("paper").sum()
    table = tally(results, ["paper"]).join(verdicts.reindex(columns=list(EXHIBIT_VERDICTS)), how="outer")
    table = table.reindex([paper for paper in PAPERS if paper in table.index]).fillna(0)
    table.loc["all"] = table.sum()
    return table.astype(int)


def at_a_glance(n: pd.DataFrame) -> pd.DataFrame:
    """From the counts of `summarise_papers`: both answers for numbers, then the claims, then the exhibits."""
    glance = n[["compared"]].add_prefix("numbers ")
    for answer in ("got again", "right"):
        glance[answer] = list(map(share, n[answer], n["compared"]))
    glance[["claims hold", "fail"]] = n[["hold", "fail"]]
    glance["other data"] = n["hold on other data"] + n["fail on other data"]
    glance[["exhibits agree", "mixed", "differ"]] = n[["agrees", "mixed", "differs"]]
    return glance


def share(part: int, whole: int) -> str:
    """A percentage that is rounded down, so that 100% means all.

    >>> share(999, 1000), share(0, 0)
    ('99%', '')
    """
    return f"{100 * part // whole}%" if whole else ""


def cautions(results: Results) -> list[str]:
    """Whatever in a run is not earned or not accounted for. The committed runs have none."""
    exhibits, rows, claims, findings = results.exhibits, results.scorecard, results.claims, results.findings
    uncontrolled = (claims["verdict"] == "holds") & (claims["control"] == "")
    faults = {
        "has no comparable number, claim or reason": exhibits[exhibits["verdict"] == "unchecked"],
        "differs, and no finding explains it": rows[rows["note"] == UNLISTED_ON_ORIGINAL],
        "holds, but its test has no control": claims[uncontrolled],
        "passes on its control too": claims[claims["control"].str.startswith(CONTROL_PASSES)],
        "is not borne out by this run": findings[findings["supported"] == "no"],
        "does not say what it stands on": findings[findings["data"] == ""],
    }
    return [
        f"{', '.join(names)}: {fault}"
        for fault, table in faults.items()
        for names in table.filter(["notebook", "exhibit", "quantity", "claim", "finding"]).to_numpy()
    ]
