"""Automatic macro placement for LibreLane. Importing this registers the step ``Dualplace.MacroPlacement``."""

from .program import exporter
from .step import MacroPlacement

__version__ = exporter()[0] or "0.1.0"
__all__ = ["MacroPlacement"]
