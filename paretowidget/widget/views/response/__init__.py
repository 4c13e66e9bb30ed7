"""The Response tab, the verdict on the readings, and the sliders for steepness and horizon."""

from ...protocol import register_all

register_all(__name__)
