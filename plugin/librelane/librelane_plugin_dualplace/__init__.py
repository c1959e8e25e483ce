"""Automatic macro placement for LibreLane. Importing this registers the step ``Dualplace.MacroPlacement``."""

from .step import MacroPlacement

__version__ = "0.1.0"
__all__ = ["MacroPlacement"]
