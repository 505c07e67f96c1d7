# SPDX-License-Identifier: GPL-2.0-only
"""The distribution of the users' goodput in ris-city."""

import numpy as np

from .chart import Chart
from .experiments import Lab, for_seeds

SCHEMES: dict[str, dict[str, str]] = {
    "no surfaces": {"method": "none"},
    "each cell's own design": {},
    "joint design": {"coordination": "joint"},
}
MOST_JOINT_CELLS = 7
POINTS = 48  # of each curve


def _add_panel(chart: Chart, lab: Lab, cells: int, seeds: int) -> None:
    def measure(scheme: dict[str, str]) -> list[list[float]]:
        def goodputs(seed: int) -> list[float]:
            return lab.measure_flows("ris-city", cells=cells, RngRun=seed, **scheme,
                                     duration=0.03 if lab.quick else 1)

        return for_seeds(goodputs, range(1, seeds + 1))

    runs = {label: np.array(measure(scheme)) for label, scheme in SCHEMES.items()
            if cells <= MOST_JOINT_CELLS or "coordination" not in scheme}
    for level in np.linspace(0, max(one.max() for one in runs.values()), POINTS):
        for label, goodputs in runs.items():
            chart.add(label, round(level, 3), list(100 * (goodputs.ravel() <= level)),
                      f"{cells} cells, the users of {seeds} runs")


def city_goodput(lab: Lab) -> Chart:
    chart = Chart("Downlink goodput in ris-city: 4 users and 100 elements per cell, 1 s",
                  "a user's goodput (Mbit/s)", "users with at most that (%)")
    for cells, seeds in [(9, 2), (2, 2)] if lab.quick else [(57, 2), (7, 6)]:
        _add_panel(chart, lab, cells, seeds)
    return chart
