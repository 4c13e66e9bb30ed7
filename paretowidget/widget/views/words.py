"""Moved to drawing.words."""

from ...drawing.words import block_name, names, words_for

__all__ = ["block_name", "names", "words_for"]
