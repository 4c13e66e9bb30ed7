"""Layouts, labels, the palette, and the scenes that every picture is drawn from."""
