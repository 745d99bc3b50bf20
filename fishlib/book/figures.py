"""Turns figures into small images that carry their alt text."""

from __future__ import annotations

import base64
import io

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from fishlib.core.errors import InputError

ALT_PREFIX = "Figure: "


def show(alt: str) -> None:
    """Show the figure just drawn. `alt` describes it for readers who cannot see it.

    Examples
    --------
    >>> ax = plots.length_frequency(fl.LengthFrequency([11, 13], [4, 12]))
    >>> book.show("Most fish are near 13 cm.")
    {...'text/plain': 'Figure: Most fish are near 13 cm.'}
    """
    if not plt.get_fignums():
        raise InputError("There is no figure to show: draw one in this cell first.")
    figure = plt.gcf()
    plt.close(figure)
    width = round(figure.get_figwidth() * 100)
    display(
        {"image/png": encode(figure, "png", dpi=150), "text/plain": ALT_PREFIX + alt},
        metadata={"image/png": {"width": width}},
        raw=True,
    )


def encode(figure: Figure, kind: str, dpi: int) -> str:
    """Return the figure in base 64. Few colours keep pages small on a slow line."""
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    picture = picture.quantize(96, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    # Averaging leaves the background a shade off white.
    palette = np.array(picture.getpalette()).reshape(-1, 3)
    palette[(palette > 245).all(axis=1)] = 255
    picture.putpalette(palette.ravel().tolist())
    buffer = io.BytesIO()
    picture.save(buffer, kind, lossless=True, method=2, quality=30)
    return base64.b64encode(buffer.getvalue()).decode("ascii")
