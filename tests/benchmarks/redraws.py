"""Time each slider of whichever humops_lite is on the path, when asked on stdin.

For a line "MODULE EXPLORER", it moves each slider to three new positions and back over
them, and prints the two lists of processor times as JSON.
"""

import importlib
import json
import sys
import time

import ipywidgets


def move(slider, value):
    start = time.process_time()
    slider.value = value
    return time.process_time() - start


def times(module, name):
    new, seen = [], []
    make = getattr(importlib.import_module(module), name, None)
    if not callable(make) or not getattr(explorer := make(), "_live", False):
        return new, seen
    for control in explorer._controls.values():
        if isinstance(
            slider := control.view, ipywidgets.IntSlider | ipywidgets.FloatSlider
        ):
            start, steps = slider.value, (slider.max - slider.min) / slider.step
            places = [
                slider.min + round(s * steps) * slider.step for s in (0.27, 0.58, 0.91)
            ]
            places = [place for place in dict.fromkeys(places) if place != start]
            new += [move(slider, place) for place in places]
            seen += [move(slider, place) for place in [*places[:-1], start]]
    return new, seen


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(times(*line.split())), flush=True)
