# SPDX-License-Identifier: GPL-2.0-only
"""The goodput of each kind of surface at an equal total power, from ris-kinds."""

import csv

from .chart import Chart
from .experiments import Lab, for_seeds

LABELS = {"none": "no surface", "passive": "passive", "star": "STAR",
          "connected": "connected in groups of 4", "active": "active"}
# Each panel's options, and the watts that its active surface draws before it sends anything.
PANELS: dict[str, tuple[dict[str, float], float]] = {
    "all users in front; amplifiers idle at 0.3 mW": ({}, 0.04),
    "2 users behind; amplifiers idle at 0.3 mW": ({"users_behind": 2}, 0.04),
    "all users in front; amplifiers idle at 10 mW": ({"amplifier_idle_power": 0.01}, 1.01),
    "2 users behind; amplifiers idle at 10 mW":
        ({"users_behind": 2, "amplifier_idle_power": 0.01}, 1.01),
}
# From what a passive surface draws by itself, to where every surface reaches the highest MCS.
WATTS = [0.01, 0.015, 0.02, 0.03, 0.06, 0.1, 0.2, 0.5, 2, 4, 10]
SEEDS = 8


def kinds(lab: Lab) -> Chart:
    chart = Chart("Goodput at an equal total power in ris-kinds: 4 users, 100 elements, minrate",
                  "power that base station and surface draw (W)", "total goodput (Mbit/s)",
                  xscale="log")

    def measure(watts: float, options: dict[str, float]) -> list[dict[str, float]]:
        def goodputs(seed: int) -> dict[str, float]:
            table = lab.run("ris-kinds", total_power=watts, RngRun=seed, **options,
                            duration=0.01 if lab.quick else 0.1)
            return {row["kind"]: float(row["goodput_mbps"])
                    for row in csv.DictReader(table.splitlines())}

        return for_seeds(goodputs, range(1, (2 if lab.quick else SEEDS) + 1))

    for panel, (options, idle) in PANELS.items():
        # The active surface's curve is steep there, so it gets a point on either side of the rise.
        for watts in [0.2] if lab.quick else [*WATTS, idle, round(1.1 * idle, 3)]:
            runs = measure(watts, options)
            for kind, label in LABELS.items():
                chart.add(label, watts, [run[kind] for run in runs], panel)
    return chart
