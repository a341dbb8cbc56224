"""Draw an explorer at every position of its inputs, on every core."""

import contextlib
import hashlib
import io
import itertools
import multiprocessing
import os
import sys
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

from humops_lite.teaching.explorer import Explorer
from humops_lite.teaching.own_widget import _OwnWidget
from humops_lite.teaching.redraw import Redrawer
from live_pages import phone
from live_pages.positions import Input

_draw: Callable[[tuple[int, ...]], "Frame"]  # forked workers inherit it, unpickled


class Frame(NamedTuple):
    """One position: the files of its two pictures, if it has any, and its words."""

    wide: str
    narrow: str
    sentence: str
    alt: str


def draw_all(
    live: Explorer | _OwnWidget, inputs: list[Input]
) -> tuple[list[Frame], int]:
    """Give the frames, with the last input changing fastest, and the first to show."""
    global _draw
    wide, narrow = Redrawer(), Redrawer()

    def draw(position: tuple[int, ...]) -> Frame:
        chosen = list(zip(inputs, position, strict=True))
        figure, sentence = _figure(live, {i.name: i.values[n] for i, n in chosen})
        if not figure.axes:
            return Frame("", "", sentence, sentence)
        titles = [ax.get_title().replace("\n", " ") for ax in figure.axes]
        settings = "; ".join(f"{i.label}: {i.words[n]}" for i, n in chosen)
        alt = ". ".join([live._alt.rstrip("."), *filter(None, titles), settings])
        wide_file = save(wide.image(figure))
        phone.restack(figure)
        return Frame(wide_file, save(narrow.image(figure)), sentence, alt)

    _draw = draw
    start = tuple(each.start for each in inputs)
    draw(start)  # which sets the limits and the layout for all
    every = list(itertools.product(*(range(len(each.values)) for each in inputs)))
    if sys.platform != "linux":  # where forking is not safe
        return list(map(draw, every)), every.index(start)
    with (
        warnings.catch_warnings(action="ignore", category=DeprecationWarning),
        ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool,
    ):
        return list(pool.map(_work, every, chunksize=2)), every.index(start)


def save(image: Image.Image, name: str = "") -> str:
    """Save a picture in 128 colours, by default under a name made from its content."""
    content = io.BytesIO()
    few = image.quantize(128, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
    few.save(content, "webp", lossless=True, method=1, quality=25)
    file = f"{name or hashlib.sha256(content.getvalue()).hexdigest()[:16]}.webp"
    Path(os.environ["HUMOPS_PICTURES"], file).write_bytes(content.getvalue())
    return file


def _work(position: tuple[int, ...]) -> Frame:
    return _draw(position)


def _figure(live: Explorer | _OwnWidget, values: dict[str, Any]) -> tuple[Figure, str]:
    if isinstance(live, Explorer):
        return live.figure(**values)
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        live._box.f(**values)
    pyplot.close(figure := pyplot.gcf())
    return figure, printed.getvalue().strip()
