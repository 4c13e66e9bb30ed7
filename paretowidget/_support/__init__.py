"""Errors, input limits, files and text: what every layer uses."""
