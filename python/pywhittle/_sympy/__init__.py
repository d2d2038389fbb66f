"""All that needs SymPy. It is imported only once a SymPy object has been met."""

from .parts import Simplifier, array_entries, entrywise
from .translator import SympyTranslator

__all__ = ["Simplifier", "SympyTranslator", "array_entries", "entrywise"]
