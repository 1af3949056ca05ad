"""Persistence in river flow: the methods of five papers, for their gauges and for yours."""

from hydropersist.analysis import AnalysisOptions, analyze, summarize, summarize_many
from hydropersist.methods.box_counting import box_count, box_dimension, scaling_range
from hydropersist.methods.correlation import autocorrelation, lag_one
from hydropersist.methods.duration import annual_band, median_interval, ogive, t_year_curve
from hydropersist.methods.flood_fits import fit_lognormal, fit_pearson3
from hydropersist.methods.frequency import fit_log_pearson3
from hydropersist.methods.hurst import hurst_k, simulate_hurst
from hydropersist.methods.hurst_significance import HurstTest, hurst_test
from hydropersist.methods.low_flow import DesignLowFlow, design_low_flow, fit_lognormal3, low_flow_quantile
from hydropersist.methods.persistence import AR1, Independent, TwoStateMarkov
from hydropersist.methods.persistence.long_memory import HurstKolmogorov
from hydropersist.methods.quantiles import exceedance_quantile
from hydropersist.methods.runs.series import runs, whiten
from hydropersist.methods.runs.significance import run_test, two_level_test
from hydropersist.methods.synthetic import fractional_gaussian_noise, gaussian_ar1
from hydropersist.methods.trend import trend_test
from hydropersist.records.catalogue import bundled, bundled_ids
from hydropersist.records.duration import annual_duration_curves, duration_curve
from hydropersist.records.lookup import load_record
from hydropersist.records.readers import ReadOptions, read_record
from hydropersist.records.record import Record, RecordError
from hydropersist.records.years import annual_maxima, annual_means, annual_minima, between_years, with_gaps

__version__ = "0.1.0"

__all__ = [
    "AR1",
    "AnalysisOptions",
    "DesignLowFlow",
    "HurstKolmogorov",
    "HurstTest",
    "Independent",
    "ReadOptions",
    "Record",
    "RecordError",
    "TwoStateMarkov",
    "analyze",
    "annual_band",
    "annual_duration_curves",
    "annual_maxima",
    "annual_means",
    "annual_minima",
    "autocorrelation",
    "between_years",
    "box_count",
    "box_dimension",
    "bundled",
    "bundled_ids",
    "design_low_flow",
    "duration_curve",
    "exceedance_quantile",
    "fit_log_pearson3",
    "fit_lognormal",
    "fit_lognormal3",
    "fit_pearson3",
    "fractional_gaussian_noise",
    "gaussian_ar1",
    "hurst_k",
    "hurst_test",
    "lag_one",
    "load_record",
    "low_flow_quantile",
    "median_interval",
    "ogive",
    "read_record",
    "run_test",
    "runs",
    "scaling_range",
    "simulate_hurst",
    "summarize",
    "summarize_many",
    "t_year_curve",
    "trend_test",
    "two_level_test",
    "whiten",
    "with_gaps",
]
