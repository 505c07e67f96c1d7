# SPDX-License-Identifier: GPL-2.0-only
"""Figures of the goodput that each way of learning the channel leaves, in the paper's downlink."""

from .chart import Chart
from .experiments import Lab, for_seeds

GOODPUT = "total goodput (Mbit/s)"
# Schemes that learn each group get this many groups, as 8 to 16 are best in a period of 10 ms.
GROUPS = 16
SCHEMES = {
    "perfect and free": ("given", False),
    f"ls, {GROUPS} groups": ("ls", True),
    f"lmmse, {GROUPS} groups": ("lmmse", True),
    "sweep": ("sweep", False),
    "statistical": ("statistical", False),
    f"blind, {GROUPS} groups": ("blind", True),
}


def _add_schemes(chart: Chart, lab: Lab, x: float, elements: int, panel: str = "",
                 **options: object) -> None:
    def add(label: str, **scheme: object) -> None:
        def goodput(seed: int) -> float:
            return lab.measure_goodput(elements=elements, RngRun=seed, **scheme, **options,
                                       duration=0.03 if lab.quick else 1)

        chart.add(label, x, for_seeds(goodput, _seeds(lab)), panel)

    for label, (csi, grouped) in SCHEMES.items():
        add(label, csi=csi, group=elements // GROUPS if grouped else 1)
    add("no surface", csi="ls", method="none")


def _seeds(lab: Lab) -> range:
    return range(1, 3 if lab.quick else 7)


def knowledge_elements(lab: Lab) -> Chart:
    chart = Chart(f"Goodput after the pilots: 4 users, 10 ms per channel, {len(_seeds(lab))} runs",
                  "elements (count)", GOODPUT, xscale="log")
    for elements in [16, 64, 256] + ([] if lab.quick else [1024, 4096]):
        _add_schemes(chart, lab, elements, elements)
    return chart


def knowledge_speed(lab: Lab) -> Chart:
    elements = 64 if lab.quick else 1024
    chart = Chart(f"Goodput after the pilots: {elements} elements, Doppler fading at 3.5 GHz, "
                  f"{len(_seeds(lab))} runs", "speed (m/s)", GOODPUT)
    for period in [10, 3]:
        for speed in [0, 10] if lab.quick else [0, 1, 3, 10]:
            _add_schemes(chart, lab, speed, elements, f"a design every {period} ms", speed=speed,
                         fading="doppler", coherence=1, period=period)
    return chart
