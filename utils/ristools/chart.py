# SPDX-License-Identifier: GPL-2.0-only
"""A figure of means with 95% intervals, as a PNG file and a CSV file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import plots
from .curves import interval
from .files import write_csv

Curve = dict[float, Sequence[float]]  # the samples at each x


@dataclass
class Chart:
    title: str
    xlabel: str
    ylabel: str
    panels: dict[str, dict[str, Curve]] = field(default_factory=dict)
    xscale: str = "linear"
    yscale: str = "linear"

    def add(self, label: str, x: float, samples: Sequence[float], panel: str = "") -> None:
        self.panels.setdefault(panel, {}).setdefault(label, {})[x] = samples


def write(chart: Chart, path: Path) -> None:
    figure = plots.new_figure(2.5 + 4 * len(chart.panels), 5.4)
    table = []
    (row,) = figure.subplots(1, len(chart.panels), squeeze=False, sharey=True)
    for axes, (panel, curves) in zip(row, chart.panels.items()):
        for index, (label, curve) in enumerate(curves.items()):
            xs = sorted(curve)
            means, halves = zip(*(interval([float(y) for y in curve[x]]) for x in xs))
            lows = [mean - half for mean, half in zip(means, halves)]
            highs = [mean + half for mean, half in zip(means, halves)]
            # Stagger the markers of long curves, so that overlapping curves remain visible.
            every = max(1, len(xs) // 8)
            style = plots.curve_style(index) | {"markevery": (index % every, every)}
            axes.plot(xs, means, label=label, **style)
            if chart.yscale == "linear":
                axes.fill_between(xs, lows, highs, color=style["color"], alpha=0.1, linewidth=0)
            table += [
                [panel, label, x, len(curve[x]), *(f"{y:.6g}" for y in ys)]
                for x, *ys in zip(xs, means, lows, highs)
            ]
        axes.set(xlabel=chart.xlabel, ylabel=chart.ylabel, xscale=chart.xscale, yscale=chart.yscale)
        axes.set_title(panel, fontsize="medium")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
        ticks = sorted({x for curve in curves.values() for x in curve})
        if len(ticks) <= 8:
            axes.set_xticks(ticks, [f"{x:g}" for x in ticks])
            axes.set_xticks([], minor=True)
        axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=2)
    figure.suptitle(chart.title, fontsize="medium")
    plots.save(figure, path)
    write_csv(
        path.with_suffix(".csv"),
        ["panel", "curve", chart.xlabel, "samples", chart.ylabel, "low95", "high95"],
        table,
    )
