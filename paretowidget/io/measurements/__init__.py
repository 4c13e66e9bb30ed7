"""Readings, matched to a problem's variables."""
