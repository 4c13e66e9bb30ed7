"""What the widget shows of a network: its map, its signs, its scores and its model's response."""

from ...protocol import register_all

register_all(__name__)
