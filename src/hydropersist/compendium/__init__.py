"""What notebooks use to show, save and check their exhibits, and what runs them and builds the site."""

import lazy_loader

# The names are in __init__.pyi, and load on first use: running notebooks needs no matplotlib.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
