"""What the two notebooks on run lengths compute for themselves, against independent answers."""

import itertools
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import hydropersist as hp
from hydropersist.compendium import Paper

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
pytestmark = pytest.mark.slow


def run(part, folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HYDROPERSIST_DATA", str(folder))
        patch.setattr(Paper, "figure", lambda *_, **__: None)  # drawing is most of the time
        return runpy.run_path(str(NOTEBOOKS / f"saldarriaga1970_{part}.py"))


@pytest.fixture(scope="module")
def theory(tmp_path_factory):
    return run("theory", tmp_path_factory.mktemp("empty"))


@pytest.fixture(scope="module")
def observed(tmp_path_factory):
    return run("observed", tmp_path_factory.mktemp("empty"))


def test_the_inferred_program_gives_the_appendix_and_its_slips_are_needed(theory):
    printed = np.array(list(theory["as_printed"].values()))
    with_slips, mended = (
        np.sum(np.abs(printed - [theory["appendix_1970"](rho, flag) for rho in theory["appendix"]]) <= 1e-6)
        for flag in (False, True)
    )
    assert with_slips == 3213
    assert mended < 1500


def test_hastings_formula_gives_the_listed_levels(theory):
    levels = [theory["hastings_level"](q) for q in (0.3, 0.4, 0.5, 0.6, 0.7)]
    assert levels == pytest.approx([-0.524002, -0.252933, 0, 0.252933, 0.524002], abs=5e-7)


def test_coverage_at_the_median_is_negative_binomial(theory):
    # Ten total runs are twenty geometric runs: 20 years, and the failures before 20 successes.
    expected = stats.nbinom.cdf(50 - 20, 20, 0.5) - stats.nbinom.cdf(29 - 20, 20, 0.5)
    assert theory["mean_run_coverage"](hp.Independent(), 0.5, 10, 2.95, 5.05) == pytest.approx(expected)


def test_the_chance_of_a_long_run_agrees_with_listing_every_toss(observed):
    tosses = itertools.product("wd", repeat=10)
    longest = np.array([max(len(list(run)) for _, run in itertools.groupby(toss)) for toss in tosses])
    for length in (2, 4, 10):
        assert observed["chance_of_a_run"](length, 10) == pytest.approx(np.mean(longest >= length))


def test_the_simulated_tests_are_those_of_the_package(observed):
    records = hp.gaussian_ar1(0.3, (40, 100), rng=0)
    verdicts = observed["rejections"](records)
    for name, rejects in {
        "mean total run": lambda x, q: hp.run_test(x, q).outside,
        "two-level": lambda x, q: hp.two_level_test(x, q).outside,
        "shuffling": lambda x, q: hp.run_test(x, q).p_value <= 0.05,
    }.items():
        assert verdicts[name].tolist() == [[rejects(x, q) for q in observed["LEVELS"]] for x in records]


def test_the_counted_shares_are_those_of_the_package_even_across_a_gap(observed):
    values = hp.gaussian_ar1(0.5, 120, rng=0)
    values[40:43] = np.nan
    expected = [
        getattr(hp.runs(values, q), side).share_at_least(np.arange(2, 11))
        for side in ("above", "below")
        for q in (0.3, 0.6)
    ]
    assert observed["counted_shares"](values[None], [0.3, 0.6])[:, 0] == pytest.approx(np.array(expected))


def test_the_misfit_of_counted_runs_spares_the_true_law_and_rejects_a_wrong_one(observed):
    records = hp.gaussian_ar1(0.5, (12, 150), rng=1)
    true, wrong = (
        np.median([observed["p_of_misfit"](x, observed["LEVELS"], rho) for x in records]) for rho in (0.5, 0)
    )
    assert wrong < 0.01 and true > 0.2


def test_records_of_a_few_years_give_blanks_and_no_crash(tmp_path):
    for gauge in ("tsdl-mississippi-st-louis", "tsdl-gota", "tsdl-trinity", "precip-ord"):
        (tmp_path / f"{gauge}.csv").write_text("year,flow\n1950,1\n1951,2\n1952,4\n1953,3\n")
    assert np.isnan(run("observed", tmp_path)["flowing"].loc[("Göta", "original"), "mean N"])


@pytest.mark.originals
def test_table_6_3_on_the_papers_rivers(reference):
    names = run("observed", reference / "records")
    assert names["persistent"] == ["St Lawrence", "Keokuk", "Göta"]
    assert (names["by_rule"].sum(), names["by_ours"].sum(), len(names["counts"])) == (20, 10, 36)
    keokuk = names["as_counted_in_1970"](names["flows"](names["rivers"]["Keokuk"]))
    assert keokuk == pytest.approx([2.500, 2.857, 5.357, 14], abs=5e-4)
