"""Each figure against a stored image. With PLOT_IMAGES=write, the stored ones are replaced.

Text is left out, as it differs with FreeType, and both images are blurred, as the rounding of
edges differs with matplotlib. test_figures.py checks the text.
"""

import os
from pathlib import Path

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imread, imsave
from matplotlib.text import Text
from scipy.ndimage import gaussian_filter

import paretowidget as pw
from tests.plot.samples import FIGURES, PATCHES

IMAGES = Path(__file__).parent / "images"
TOLERANCE = 0.15  # of full colour, at the worst pixel


def pixels(draw, shift=0.0):
    figure = Figure((4, 3), dpi=80)
    ax = draw(figure.add_axes((0.05 + shift / 320, 0.05, 0.9, 0.9)))
    for artist in [*figure.findobj(Text), *filter(None, [ax.get_legend()])]:
        artist.set_visible(False)
    ax.set_axis_off()
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())[..., :3] / 255


def difference(image, name):
    stored = imread(IMAGES / f"{name}.png")[..., :3]
    return np.abs(gaussian_filter(image - stored, (2, 2, 0))).max()


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_looks_as_it_did(name):
    image = pixels(FIGURES[name])
    if os.environ.get("PLOT_IMAGES") == "write":
        imsave(IMAGES / f"{name}.png", image, metadata={"Software": None})
    assert difference(image, name) < TOLERANCE


def test_the_comparison_forgives_rounding_but_not_one_objective():
    assert difference(pixels(FIGURES["diagram"], shift=0.5), "diagram") < TOLERANCE
    face = pw.solve(PATCHES.with_objectives({(4, 0): "neutral"}))[0]
    assert difference(pixels(lambda ax: pw.plot.diagram(face, ax=ax)), "diagram") > 2 * TOLERANCE
