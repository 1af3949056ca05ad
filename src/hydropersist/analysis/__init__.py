"""All five papers applied to one gauge, or to many: the numbers behind `analyze` and `batch`."""

import lazy_loader

# The names are in __init__.pyi, and load on first use: the command line needs the options without NumPy.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
