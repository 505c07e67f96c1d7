# SPDX-License-Identifier: GPL-2.0-only
"""Plots a campaign's results as curves with 95% confidence intervals over the seeds."""

import math
import re
import statistics
import textwrap
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

from numpy import nan_to_num
from scipy.special import stdtrit

from . import plots
from .files import number, write_csv
from .sweep import Plot, Sweep, not_among

Row = dict[str, str]
SEED = "RngRun"

# Output columns that an example sweeps within one run, in order of preference for the x axis.
_AXES = ("irs_x", "rx_deg", "speed_mps", "target_deg", "period_ms", "error", "result_error")

_COMBINE: dict[str, Callable[[list[float]], float]] = {
    "mean": statistics.fmean, "sum": math.fsum, "min": min, "max": max}


def interval(samples: Sequence[float]) -> tuple[float, float]:
    """The mean, and the half width of its 95% Student's t interval (NaN for a single sample)."""
    count = len(samples)
    if count == 1:
        return samples[0], math.nan
    error = statistics.stdev(samples) / math.sqrt(count)
    return statistics.fmean(samples), float(stdtrit(count - 1, 0.975)) * error


def check(sweep: Sweep, columns: list[str]) -> None:
    """Raises a Mistake if a plot names something that is neither an option nor in `columns`."""
    known = [*sweep.grid, *columns]
    for index, plot in enumerate(sweep.plots, 1):
        for key, names, allowed in (("x", [plot.x], known), ("y", [plot.y], columns),
                                    ("curves", plot.curves, known)):
            for name in names:
                if name not in allowed:
                    raise sweep.mistake(f"plot[{index}].{key}", not_among(name, allowed))


def default_plots(sweep: Sweep, columns: list[str], rows: list[Row]) -> list[Plot]:
    """The plots for a sweep file that defines none: one for each measured column.

    The x axis is a column that the program sweeps itself, or else a swept option (preferably a
    numeric one), or else the first column.
    """
    own = [name for name in _AXES if name in columns] or [
        name for name in sweep.swept if None not in map(number, sweep.grid[name])][:1]
    x, *curves = own or [*sweep.swept, columns[0]][:1]
    return [Plot(x, y, curves) for y in columns[1:]
            if y not in (x, *curves) and not y.endswith("_packets")
            and any(number(row[y]) is not None for row in rows)]


def draw(sweep: Sweep, plot: Plot, rows: list[Row], helps: dict[str, str], path: Path) -> None:
    """Writes the PNG file `path`, and its numbers as a CSV file beside it."""
    splits = [name for name in dict.fromkeys(sweep.swept + plot.curves) if name != plot.x]
    combination = plot.rows or ("sum" if re.search("(goodput_mbps|_packets)$", plot.y) else "mean")
    samples: dict[tuple[str, ...], dict[str, dict[str, list[float]]]] = defaultdict(
        lambda: defaultdict(lambda: defaultdict(list)))
    for row in rows:
        if (value := number(row[plot.y])) is not None:
            samples[tuple(row[name] for name in splits)][row[plot.x]][row[SEED]].append(value)
    places = {x: number(x) for curve in samples.values() for x in curve}
    numeric = None not in places.values()
    position = {x: float(x) if numeric else index for index, x in enumerate(places)}

    figure = plots.new_figure()
    axes = figure.subplots()
    table: list[list[object]] = []
    for index, (key, curve) in enumerate(samples.items()):
        xs = sorted(curve, key=position.__getitem__)
        means, halves = zip(*(interval(list(map(_COMBINE[combination], curve[x].values())))
                              for x in xs))
        style = plots.curve_style(index) | {"markevery": max(1, len(xs) // 15)}
        # Non-numeric x values are categories, so draw their points side by side without lines.
        shift = 0 if numeric else 0.4 * ((index + 0.5) / len(samples) - 0.5)
        axes.errorbar([position[x] + shift for x in xs], means, nan_to_num(halves),
                      capsize=3 if len(sweep.seeds) > 1 else 0,
                      label=", ".join(f"{name} = {value}" for name, value in zip(splits, key)),
                      **(style if numeric else style | {"linestyle": "none"}))
        table += [[*key, x, len(curve[x]), mean,
                   *(["", ""] if math.isnan(half) else [mean - half, mean + half])]
                  for x, mean, half in zip(xs, means, halves)]
    if not numeric:
        axes.set_xticks(list(position.values()), list(position))
        axes.set_xlim(-0.5, len(position) - 0.5)

    about = re.split("[;:]", helps[plot.x])[0] if plot.x in sweep.grid and plot.x in helps else ""
    several = any(len(values) > 1 for curve in samples.values() for seeds in curve.values()
                  for values in seeds.values())
    axes.set_xlabel(plot.xlabel or (f"{plot.x}: {about}" if about else plots.column_label(plot.x)))
    axes.set_ylabel(plot.ylabel or (f"{combination} of " if several else "")
                    + plots.column_label(plot.y.removeprefix("result_")))
    counts = sorted({len(seeds) for curve in samples.values() for seeds in curve.values()} or {0})
    seeds = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else str(counts[0])
    note = "one seed" if seeds == "1" else f"mean and 95% interval over {seeds} seeds"
    axes.set_title(textwrap.fill(f"{plot.title or sweep.program}: {note}", 70), fontsize="medium")
    if splits and samples:
        axes.legend(fontsize="small", **({} if len(samples) <= 4 else {
            "loc": "upper left", "bbox_to_anchor": (1, 1)}))
    plots.save(figure, path)
    write_csv(path.with_suffix(".csv"), [*splits, plot.x, "seeds", plot.y, "low95", "high95"],
              table)
