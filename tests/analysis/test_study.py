import json
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import hydropersist as hp
from hydropersist.analysis import headline_numbers
from hydropersist.analysis.tables import TABLES, tables
from hydropersist.compendium.answers import answers


@pytest.fixture(scope="module")
def delaware():
    return hp.bundled("usgs-01463500")


@pytest.fixture(scope="module")
def numbers(delaware):
    return hp.summarize(delaware)


def minima_by_pandas(flow, days, start_month):
    years = flow.groupby(flow.index.year + (flow.index.month >= start_month))
    return years.apply(lambda year: year.rolling(days).mean().min())[years.count() >= 365]


def log_pearson3_by_scipy(values, p):
    logs = np.log10(values)
    return 10 ** stats.pearson3.ppf(p, stats.skew(logs, bias=False), logs.mean(), logs.std(ddof=1))


def test_design_flows_are_those_of_pandas_and_scipy(delaware, numbers):
    minima, maxima = minima_by_pandas(delaware.flow, 7, 4), -minima_by_pandas(-delaware.flow, 1, 10)
    assert numbers["low_flow"] == pytest.approx(log_pearson3_by_scipy(minima, 0.1))
    assert numbers["flood"] == pytest.approx(log_pearson3_by_scipy(maxima, 0.99))
    assert numbers["q95"] == pytest.approx(np.quantile(delaware.flow, 0.05, method="weibull"))
    assert (numbers["minima_years"], numbers["minima_dropped"]) == (len(minima), [1945, 2026])
    logs = np.log(minima.to_numpy()) - np.log(minima).mean()
    assert numbers["minima_lag_one"] == pytest.approx(logs[1:] @ logs[:-1] / (logs @ logs))
    assert numbers["minima_trend_per_year"] == pytest.approx(stats.theilslopes(minima).slope)
    for event in ("low_flow", "flood"):
        assert numbers[f"{event}_lower"] < numbers[event] < numbers[f"{event}_upper"]
    assert numbers["skipped"] == {}


def test_risk_and_drought_length_are_those_of_a_simulated_river(numbers):
    assert numbers["low_flow_risk_independent"] == pytest.approx(1 - 0.9**25)
    failed = hp.gaussian_ar1(numbers["minima_lag_one"], (20_000, 150), rng=1) < stats.norm.ppf(0.1)
    # Each tolerance is four standard errors.
    assert numbers["low_flow_risk_persistent"] == pytest.approx(failed[:, :25].any(axis=1).mean(), abs=0.009)
    assert numbers["low_flow_occurrence_interval"] == pytest.approx(
        failed.argmax(axis=1).mean() + 1, abs=0.33
    )
    dry = hp.runs(hp.gaussian_ar1(numbers["means_lag_one"], 200_000, rng=2), level=0).below
    assert numbers["drought_5_years_persistent"] == pytest.approx(dry.share_at_least(5), abs=0.008)
    assert numbers["drought_5_years_independent"] == pytest.approx(1 / 16)
    assert numbers["low_flow"] < numbers["low_flow_persistent_markov"] < numbers["low_flow_persistent"]
    assert numbers["flood_persistent"] < numbers["flood"]


def test_each_option_reaches_its_number(delaware, numbers):
    changed = hp.summarize(
        delaware,
        days=30,
        low_flow_period=7,
        low_flow_year_start=3,
        year_start=7,
        flood_period=200,
        design_life=4,
        to_units="cumecs",
    )
    flow = delaware.flow * 0.3048**3
    assert changed["low_flow"] == pytest.approx(log_pearson3_by_scipy(minima_by_pandas(flow, 30, 3), 1 / 7))
    assert changed["flood"] == pytest.approx(log_pearson3_by_scipy(-minima_by_pandas(-flow, 1, 7), 0.995))
    assert changed["flood_risk_independent"] == pytest.approx(1 - 0.995**4)
    assert (changed["units"], changed["box_dimension"]) == ("m3/s", pytest.approx(numbers["box_dimension"]))


def test_a_gap_drops_its_year_unless_it_is_allowed(delaware):
    gappy = replace(delaware, flow=delaware.flow["1980":"2000"].drop(pd.Timestamp("1990-06-01")))
    study = hp.analyze(gappy)
    assert study.series["minima"].dropped == (1980, 1991, 2001)
    assert study.series["means"].hurst.n == 10
    assert tables(study)["dropped-years"].loc[1990, "days missing from the year"] == 1
    assert hp.summarize(gappy, max_missing=1)["minima_dropped"] == [1980, 2001]
    assert "Years that lack at most 1 day, from 1 October: 20." in answers(hp.analyze(gappy, max_missing=1))
    assert "--max-missing" in answers(hp.analyze(gappy.flow.drop(gappy.flow.index[::400])))


def test_independent_days_have_the_box_dimension_given_for_them(delaware):
    shuffled = pd.Series(np.random.default_rng(1).permutation(delaware.flow), index=delaware.flow.index)
    scaling = hp.analyze(hp.Record(shuffled)).scaling
    assert scaling.dimension == pytest.approx(scaling.independent_dimension, abs=0.02)


def test_an_annual_series_gets_what_applies():
    study = hp.analyze("nile-aswan")
    assert set(study.skipped) == {"duration", "scaling"}
    assert set(TABLES) - set(tables(study)) == {"duration", "scaling", "dropped-years"}
    assert headline_numbers(study)["minima_years"] is None
    assert "fall by 26 × 10⁸ m³ a decade" in answers(study) and "7Q10" not in answers(study)
    assert "runs of small floods and not droughts" in answers(study)


def test_a_short_record_gets_its_duration_curve_and_reasons_for_the_rest(delaware):
    numbers = hp.summarize(delaware.flow["2001":"2003"])
    assert numbers["q95"] > 0 and numbers["low_flow"] is None
    assert numbers["skipped"]["low_flow_risk"] == "10 complete years are needed, and the record has 2"


def test_a_river_that_often_runs_dry_has_a_7q10_of_zero_and_a_risk_of_running_dry(delaware):
    study = hp.analyze((delaware.flow - 2600).clip(lower=0))
    share = (minima_by_pandas(study.record.flow, 7, 4) < 1e-6).mean()
    assert study.low_flow.design["flow"] == 0 and study.duration.loc[0.99, "dry"] == 0
    assert study.low_flow_risk.independent.risk == pytest.approx(1 - (1 - share) ** 25)
    assert "It is **zero**" in answers(study) and "running dry for 7 days" in answers(study)
    assert "at least **0" not in answers(study)


@pytest.mark.parametrize("level", [0, 0.1])
def test_a_constant_record_is_given_no_interval_and_no_memory(delaware, level):
    numbers = hp.summarize(delaware.flow["1990":"2010"] * 0 + level)
    assert (numbers["low_flow"], numbers["flood"]) == pytest.approx((level, level))
    assert numbers["low_flow_lower"] is numbers["means_lag_one"] is numbers["means_hurst_k"] is None
    assert numbers["skipped"]["droughts"] == f"every year has the same value, {level}"


def test_a_curve_that_misses_the_observations_is_called_poor():
    # One year near zero bends the Thames's curve: over 70% of years lie below its median.
    thames = hp.analyze("ea-thames-kingston")
    assert (thames.series["minima"].values.dropna() < thames.low_flow.table.loc[2, "flow"]).mean() > 0.7
    assert thames.low_flow.poor_fit and not thames.flood.poor_fit
    assert "suits this record poorly" in answers(thames)
    assert "poorly" not in answers(hp.analyze("nile-aswan"))


@settings(max_examples=30)
@given(
    st.lists(st.sampled_from([0, 0, 1e-3, 1, 2, 2, 7.5, 1e5, np.nan]), min_size=8, max_size=30),
    st.sampled_from([0, 0, 0, -1]),
)
def test_any_annual_series_gets_a_number_or_a_reason(values, shift):
    record = hp.Record(pd.Series([1, *values], index=range(1900, 1901 + len(values))) + shift)
    with warnings.catch_warnings(action="error"):
        study = hp.analyze(record)
        text, numbers = answers(study), headline_numbers(study)
        tables(study)
    assert json.loads(json.dumps(numbers, allow_nan=False)) == numbers
    assert " nan" not in text and "inf" not in text
    for part, number in [
        ("low_flow", "low_flow"),
        ("annual_lag_one", "annual_lag_one"),
        ("droughts", "drought_longest"),
    ]:
        assert (numbers[number] is None) == (part in study.skipped)


@pytest.mark.parametrize(
    "option", [{"days": 0}, {"year_start": 13}, {"design_life": 2.5}, {"to_units": "gallons"}]
)
def test_a_bad_option_is_refused_by_its_flag(option):
    with pytest.raises(ValueError, match="--" + next(iter(option)).replace("_", "-")):
        hp.summarize("nile-aswan", **option)
