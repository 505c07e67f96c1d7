# SPDX-License-Identifier: GPL-2.0-only
"""The plots of one run's report."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from . import plots

Table = dict[str, list[Any]]  # each column's values, by the column's name

_MARKERS = {"transmitter": "^", "surface": "s", "receiver": "o"}


def _mark_nodes(axes: Any, nodes: Table) -> None:
    for role, marker in _MARKERS.items():
        own = np.array(nodes["role"]) == role
        if own.any():
            axes.plot(
                np.array(nodes["x_m"])[own],
                np.array(nodes["y_m"])[own],
                marker,
                label=role,
                color="black",
                markerfacecolor="white",
            )
    axes.set(xlabel="x (m)", ylabel="y (m)")


def layout(nodes: Table) -> Figure:
    figure = plots.new_figure(9, 3.6)
    axes = figure.subplots()
    _mark_nodes(axes, nodes)
    for node, role, x, y, along_x, along_y in zip(
        *(nodes[name] for name in ("node", "role", "x_m", "y_m", "normal_x", "normal_y"))
    ):
        if len(nodes["node"]) <= 20:
            axes.annotate(f"{node:.0f}", (x, y), (5, 4), textcoords="offset points")
        if role == "surface":
            axes.annotate(
                "",
                (x, y),
                (22 * along_x, 22 * along_y),
                textcoords="offset points",
                arrowprops={"arrowstyle": "<-"},
            )
    axes.margins(0.08, 0.2)
    axes.set_aspect("equal", "datalim")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def flows(table: Table) -> Figure:
    figure = plots.new_figure(9, 3)
    for axes, column in zip(figure.subplots(1, 2), ("goodput_mbps", "delay_ms")):
        axes.bar(table["flow"], np.nan_to_num(table[column]))
        axes.set(
            xlabel="flow",
            ylabel=plots.column_label(column),
            axisbelow=True,
            xlim=(0, len(table["flow"]) + 1),
        )
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, prune="both"))
    return figure


def sinr(table: Table) -> Figure:
    """Plots the mean SINR in dB in up to 100 time bins: curves, or a heat map above 8 links."""
    times, links = np.array(table["time_s"]), np.array(table["link"]).astype(int)
    slots = np.rint(times * 1e3).astype(int)
    span = 10 * max(1, int(np.ceil((slots.max() + 1) / 1000)))
    numbers, rows = np.unique(links, return_inverse=True)
    sums, counts = np.zeros((2, len(numbers), slots.max() // span + 1))
    np.add.at(sums, (rows, slots // span), table["sinr_db"])
    np.add.at(counts, (rows, slots // span), 1)
    means = np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)
    centres = (np.arange(means.shape[1]) + 0.5) * span / 1e3

    figure = plots.new_figure(9, 3.6)
    axes = figure.subplots()
    label = f"SINR (dB), mean over {span} ms"
    if len(numbers) <= 8:
        for index, number in enumerate(numbers):
            axes.plot(
                centres,
                means[index],
                label=f"link {number}",
                linewidth=1,
                **plots.curve_style(index) | {"markersize": 3},
            )
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    else:
        axes.grid(False)
        figure.colorbar(axes.pcolormesh(centres, numbers, means, shading="nearest"), label=label)
    axes.set(xlabel="time (s)", ylabel=label if len(numbers) <= 8 else "link")
    return figure


def phases(table: Table) -> Figure:
    surface, node, row, column = (
        np.array(table[name]).astype(int) for name in ("surface", "node", "row", "column")
    )
    numbers = np.unique(surface)
    across = min(3, len(numbers))
    down = -(-len(numbers) // across)
    figure = plots.new_figure(1.5 + 3 * across, 3.2 * down)
    for place, number in enumerate(numbers, 1):
        own = surface == number
        grid = np.full((row[own].max(), column[own].max()), np.nan)
        grid[row[own] - 1, column[own] - 1] = np.where(
            np.array(table["amplitude"]) > 0, table["phase_deg"], np.nan
        )[own]
        axes = figure.add_subplot(down, across, place)
        axes.grid(False)
        image = axes.imshow(
            grid,
            cmap="twilight",
            vmin=-180,
            vmax=180,
            origin="lower",
            aspect="auto",
            interpolation="nearest",
            extent=(0.5, grid.shape[1] + 0.5, 0.5, grid.shape[0] + 0.5),
        )
        off = ", switched off" if np.isnan(grid).all() else ""
        axes.set(
            xlabel="column", ylabel="row", title=f"surface {number} (node {node[own][0]}{off})"
        )
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    figure.colorbar(image, ax=figure.axes, label="phase (degrees)", ticks=range(-180, 181, 90))
    return figure


def coverage(table: Table, nodes: Table) -> Figure:
    (xs, columns), (ys, rows) = (
        np.unique(table[name], return_inverse=True) for name in ("x_m", "y_m")
    )
    maps = np.full((2, len(ys), len(xs)), np.nan)
    maps[:, rows, columns] = table["without_db"], table["with_db"]
    top = np.nanpercentile(maps, 98)
    bottom = min(top - 1, max(np.nanmin(maps), top - 60))
    gain = maps[1] - np.maximum(maps[0], bottom)
    reach = max(1, np.nanmax(gain))
    panels = [
        ("without the surfaces", maps[0], "gain (dB)", {"vmin": bottom, "vmax": top}),
        ("with the surfaces", maps[1], "gain (dB)", {"vmin": bottom, "vmax": top}),
        (
            "what the surfaces add",
            gain,
            "difference (dB)",
            {"vmin": 0, "vmax": reach, "cmap": "Greys"},
        ),
    ]
    wide = len(xs) > 1.5 * len(ys)
    figure = (
        plots.new_figure(9, 3 * (0.9 + 7 * len(ys) / len(xs))) if wide else plots.new_figure(11, 4)
    )
    for axes, (title, values, label, colours) in zip(
        figure.subplots(*(3, 1) if wide else (1, 3)), panels
    ):
        axes.grid(False)
        figure.colorbar(
            axes.pcolormesh(xs, ys, values, shading="nearest", **colours), ax=axes, label=label
        )
        _mark_nodes(axes, nodes)
        axes.set(title=title, aspect="equal")
    return figure
