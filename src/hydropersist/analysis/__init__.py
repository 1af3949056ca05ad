"""All five papers applied to one gauge, or to many: the numbers behind `analyze` and `batch`."""

from hydropersist.analysis.batch import summarize_many
from hydropersist.analysis.options import AnalysisOptions
from hydropersist.analysis.study import Study, analyze
from hydropersist.analysis.summary import headline_numbers, summarize

__all__ = ["AnalysisOptions", "Study", "analyze", "headline_numbers", "summarize", "summarize_many"]
