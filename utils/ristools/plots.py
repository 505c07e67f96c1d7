# SPDX-License-Identifier: GPL-2.0-only
"""The common plot style: curves are distinguishable without colour, and axes show their units."""

import io
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from .files import write_whole

# Math parsing is off, so that labels with dollar signs are shown as the user typed them.
matplotlib.rcParams.update({"text.parse_math": False, "font.size": 10, "axes.grid": True,
                            "grid.alpha": 0.3, "legend.handlelength": 3.5})

# Okabe and Ito's palette for colour-blind readers. The lengths of the three lists are coprime, so
# that their combinations repeat as late as possible.
_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9"]
_MARKERS = "os^Dv<>PX"
_LINES = ["-", "--", "-.", ":"]

# The unit for each suffix of a column's name. The first suffix that matches is used.
_UNITS = {"_bps_hz": "bit/s/Hz", "_mbps": "Mbit/s", "_mps": "m/s", "_dbm": "dBm", "_db": "dB",
          "_deg": "degrees", "_hz": "Hz", "_ms": "ms", "_s": "s", "_m": "m"}
_LABELS = {"irs_x": "position of the surface (m)", "only_irs": "power through the surface (dBm)",
           "irs_los": "power with the direct path (dBm)", "value": "objective (bit/s/Hz, or SINR)"}


def curve_style(index: int) -> dict[str, Any]:
    """Keyword arguments for `plot` or `errorbar`. The first 36 styles differ in marker or line."""
    return {"color": _COLOURS[index % len(_COLOURS)], "marker": _MARKERS[index % len(_MARKERS)],
            "linestyle": _LINES[index % len(_LINES)], "markerfacecolor": "white", "markersize": 6}


def column_label(column: str) -> str:
    """An axis label from a column's name: goodput_mbps gives "goodput (Mbit/s)"."""
    for ending, unit in _UNITS.items():
        if column.endswith(ending):
            return f"{column.removesuffix(ending).replace('_', ' ')} ({unit})"
    return _LABELS.get(column, column.replace("_", " "))


def new_figure(width: float = 7.2, height: float = 4.4) -> Figure:
    """Sizes are in inches. No display is needed."""
    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def png(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png", metadata={"Software": None})
    return image.getvalue()


def save(figure: Figure, path: Path) -> None:
    write_whole(path, png(figure))
