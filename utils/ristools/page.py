# SPDX-License-Identifier: GPL-2.0-only
"""A run's report as HTML. All text from files passes through html.escape."""

import base64
import csv
import html
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from . import Mistake, plots, run_plots
from .run_plots import Table

# The numeric columns that the report reads. layout.csv also has a name and a role.
COLUMNS = {
    "flows.csv": ["flow", "tx_packets", "rx_packets", "goodput_mbps", "delay_ms"],
    "flow-nodes.csv": ["flow", "source_node", "sink_node"],
    "sinr.csv": ["time_s", "link", "sinr_db"],
    "layout.csv": ["node", "x_m", "y_m", "z_m", "rows", "columns", "normal_x", "normal_y"],
    "phases.csv": ["surface", "node", "row", "column", "phase_deg", "amplitude"],
    "coverage.csv": ["x_m", "y_m", "with_db", "without_db"],
}

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em; }
img { max-width: 100%; } h1, td { overflow-wrap: anywhere; }
table { border-collapse: collapse; margin: 1em 0; }
th, td { padding: 0.2em 0.9em; text-align: right; border-bottom: 1px solid #ccc; }
"""


def _read(path: Path, texts: Sequence[str] = ()) -> Table:
    """The file's columns; empty if there is no such file or it has no rows."""
    table: Table = {}
    if not path.exists():
        return table
    with path.open(newline="", encoding="utf-8-sig", errors="replace") as stream:
        reader = csv.DictReader(stream, restval="")
        for name in [*COLUMNS[path.name], *texts]:
            if name not in (reader.fieldnames or []):
                raise Mistake(f"{path}: the column {name} is missing")
        for row in reader:
            for name in texts:
                # Remove the apostrophe that was added to stop a spreadsheet from evaluating the
                # text as a formula.
                table.setdefault(name, []).append(
                    re.sub(r"(^|[;\t\r\n])'(?=[\s\"]*[-+=@])", r"\1", row[name])
                )
            for name in COLUMNS[path.name]:
                try:
                    value = float(row[name])
                except ValueError:
                    value = math.inf
                if not math.isfinite(value) and not (math.isnan(value) and name == "delay_ms"):
                    raise Mistake(
                        f"{path}, line {reader.line_num}: {name} is '{row[name]}', not a number"
                    )
                table.setdefault(name, []).append(value)
    return table


def _image(figure: Figure, about: str) -> str:
    data = base64.b64encode(plots.png(figure)).decode()
    return f'<p><img alt="{html.escape(about)}" src="data:image/png;base64,{data}"></p>'


def _table(table: Table, columns: dict[str, str]) -> str:
    def row(tag: str, cells: Iterable[object]) -> str:
        texts = (
            "–" if cell != cell else f"{cell:.6g}" if isinstance(cell, float) else str(cell)
            for cell in cells
        )
        return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

    body = "\n".join(row("td", cells) for cells in zip(*(table[name] for name in columns)))
    return f"<table>{row('th', columns.values())}\n{body}</table>"


def _add_ends(flows: Table, ends: Table, layout: Table) -> dict[str, str]:
    """Adds each flow's source and sink node to `flows`, and returns the new columns' headings.

    It adds nothing if `ends`, the table of flow-nodes.csv, is empty or lists other flows.
    """
    if not flows or ends.get("flow") != flows["flow"]:
        return {}
    names = dict(zip(layout.get("node", []), layout.get("name", [])))
    for column in ("source_node", "sink_node"):
        flows[column] = [
            f"{node:.0f}" + (f" ({names[node]})" if names.get(node) else "")
            for node in ends[column]
        ]
    return {"source_node": "from node", "sink_node": "to node"}


def render(folder: Path, title: str) -> str:
    flows, sinr, phases, coverage = (
        _read(folder / f"{name}.csv") for name in ("flows", "sinr", "phases", "coverage")
    )
    layout = _read(folder / "layout.csv", ["name", "role"])
    ends = _add_ends(flows, _read(folder / "flow-nodes.csv"), layout)
    no_geometry = "<p>This run has no geometry.</p>"
    sections = {
        "Layout": _image(run_plots.layout(layout), "The nodes from above")
        + _table(
            layout,
            {
                "node": "node",
                "name": "name",
                "role": "role",
                "x_m": "x (m)",
                "y_m": "y (m)",
                "z_m": "z (m)",
                "rows": "rows",
                "columns": "columns",
            },
        )
        if layout
        else no_geometry,
        "Flows": _image(run_plots.flows(flows), "Goodput and delay of each flow")
        + _table(
            flows,
            {
                "flow": "flow",
                **ends,
                "tx_packets": "sent (packets)",
                "rx_packets": "received (packets)",
                "goodput_mbps": "goodput (Mbit/s)",
                "delay_ms": "delay (ms)",
            },
        )
        if flows
        else "<p>This run has no flows.</p>",
        "SINR over time": _image(run_plots.sinr(sinr), "SINR of each link against time")
        if sinr
        else "<p>No RisNetDevice received a block in this run.</p>",
        "Phases at the end": _image(run_plots.phases(phases), "The phase of each element")
        if phases
        else "<p>This run has no surface.</p>",
        "Coverage": "<p>The gain from the best transmitter with a matched beam, "
        "at the receivers' height and with the "
        "last phases.</p>"
        + _image(run_plots.coverage(coverage, layout), "Gain with and without the surfaces")
        if coverage and layout
        else no_geometry,
    }
    body = "\n".join(f"<h2>{heading}</h2>\n{content}" for heading, content in sections.items())
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{html.escape(title)}</title><style>{STYLE}</style></head>\n"
        f"<body><h1>{html.escape(title)}</h1>\n{body}\n</body></html>\n"
    )
