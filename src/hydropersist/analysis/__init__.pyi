from .batch import summarize_many as summarize_many
from .options import AnalysisOptions as AnalysisOptions
from .study import Study as Study
from .study import analyze as analyze
from .summary import headline_numbers as headline_numbers
from .summary import summarize as summarize
