"""All that needs SymPy. It is imported only once a SymPy object has been met."""

from .parts import Simplifier, array_entries, built, entrywise
from .translator import SympyTranslator

__all__ = ["Simplifier", "SympyTranslator", "array_entries", "built", "entrywise"]
