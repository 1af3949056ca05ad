import pandas as pd
import pytest

from hydropersist.compendium.scorecard import UNLISTED_ON_ORIGINAL, explain, judge, summarise_papers


@pytest.mark.parametrize(
    ("printed", "recomputed", "options", "verdict"),
    [
        ("0.3", 0.2, {}, "reproduced"),
        ("0.3", 0.199, {}, "differs"),
        ("0.30", 0.28, {}, "differs"),
        ("−.5", -0.5, {}, "reproduced"),
        ("24,455", 24455, {"exact": True}, "reproduced"),
        ("16", 17, {"exact": True}, "differs"),
        ("1.2e-3", 0.00129, {}, "reproduced"),
        ("0.500", 0.539, {"se": 0.01}, "reproduced"),
        ("0.500", 0.541, {"se": 0.01}, "differs"),
        ("0.500", 0.6, {"se": float("inf")}, "differs"),
        ("0.5", float("nan"), {}, "differs"),
        ("0.O5", 0.05, {}, "differs"),
        ("Reject", "reject", {}, "reproduced"),
        ("accept", "reject", {}, "differs"),
    ],
)
def test_verdicts(printed, recomputed, options, verdict):
    assert judge(printed, recomputed, "theory", **options).verdict == verdict


def test_agreement_on_a_stand_in_earns_nothing():
    assert judge("1.0", 1.0, "stand-in").verdict == "not-comparable"


def explained(verdict, listed, data="theory", findings=("slip",)):
    row = {"exhibit": "fig-1", "quantity": "x", "printed": "1", "recomputed": "3", "data": data}
    known = pd.DataFrame(
        [("fig-1", name, "slip") for name in listed], columns=["exhibit", "quantity", "finding"]
    )
    return explain(pd.DataFrame([row | {"verdict": verdict}]), known, dict.fromkeys(findings, "A slip."))


def test_a_listed_difference_gets_its_finding():
    assert explained("differs", ["x"]) == (["slip: A slip."], [])


def test_a_difference_on_the_readers_own_copy_is_noted_not_fatal():
    assert explained("differs", [], "original") == ([UNLISTED_ON_ORIGINAL], [])


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        (("differs", []), "no finding explains it"),
        (("reproduced", ["x"]), "no longer differs"),
        (("reproduced", ["y"]), "never checked"),
        (("differs", ["x"], "theory", ()), "not declared"),
    ],
)
def test_the_list_of_differences_must_be_exactly_right(arguments, problem):
    (found,) = explained(*arguments)[1]
    assert problem in found


def test_a_long_table_counts_as_one_exhibit():
    exhibits = pd.DataFrame({"paper": "a", "data": ["theory", "theory", "stand-in"]})
    rows = [("a", "table-1", "differs")] * 50 + [("a", "table-2", "reproduced"), ("a", "text", "reproduced")]
    summary = summarise_papers(exhibits, pd.DataFrame(rows, columns=["paper", "exhibit", "verdict"]))
    assert summary.loc["a"].tolist() == [3, 1, 1, 1, 2, 50, 0]
