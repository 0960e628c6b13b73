"""Exact algorithms from "Fine-Grained Complexity Analysis of Two Classic TSP Variants".

The names in `__init__.pyi` load on first use, so that importing the package, or asking for help, is instant.
"""

import os

import lazy_loader

__version__ = "0.2.0"

if os.path.isfile(os.path.join(__path__[0], "algorithms")):  # A checkout whose symlinks are plain files; see setup.py.
    __path__.append(os.path.dirname(os.path.dirname(__path__[0])))

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
