# SPDX-License-Identifier: GPL-2.0-only
"""The paper's figures, and figures of packet-level goodput.

Any setting that is not named here has the program's default, which is the paper's value.
"""

import csv
from pathlib import Path

from . import socp
from .chart import Chart
from .experiments import History, Lab

WSR_METHODS = ["fast", "bmm", "bmm-serial", "wmmse-rcg", "fp"]
MINRATE_METHODS = ["fast", "bmm", "logsumexp"]
D2D_VARIANTS = {
    "total power": ("total", 0),
    "2 bits": ("total", 2),
    "per antenna": ("per-antenna", 0),
    "2 bits, per antenna": ("per-antenna", 2),
}
D2D_METHODS = ["bmm", "bmm-serial", "fast"]
RATE = "sum rate (bit/s/Hz)"
TIME = "time to settle within 0.1% (ms)"


def _progress(
    chart: Chart, label: str, histories: list[History], last: int, panel: str = ""
) -> None:
    for iteration in sorted({round(last ** (step / 40)) for step in range(41)}):
        chart.add(label, iteration, [history.after(iteration) for history in histories], panel)


def _finals(histories: list[History]) -> list[float]:
    return [history.objectives[-1] for history in histories]


def _times(histories: list[History]) -> list[float]:
    return [1e3 * history.settling_time() for history in histories]


def _cone(lab: Lab, problem: Path, draws: int) -> tuple[str, list[History]]:
    draws, iterations = (2, 8) if lab.quick else (draws, 100)
    return (
        f"SOCP ({draws} draws, up to {iterations} iterations)",
        [socp.solve(problem, snapshot, iterations) for snapshot in range(draws)],
    )


def wsr_iterations(lab: Lab) -> Chart:
    chart = Chart(
        f"Sum rate against iterations, {lab.draws} draws",
        "outer iterations (count)",
        RATE,
        xscale="log",
    )
    problem = lab.draw()
    for method in [*WSR_METHODS, "squarem", "random", "none"]:
        _progress(chart, method, lab.solve(problem, method=method), 1000)
    return chart


def _wsr_time(lab: Lab, option: str, values: list[int]) -> Chart:
    chart = Chart(
        f"Sum rate: time on one thread, {lab.draws} draws",
        f"{option} (count)",
        TIME,
        xscale="log",
        yscale="log",
    )
    for value in values:
        problem = lab.draw("ris-downlink", **{option: value})
        for method in WSR_METHODS:
            chart.add(method, value, _times(lab.solve(problem, threads=1, method=method)))
    return chart


def wsr_time_elements(lab: Lab) -> Chart:
    return _wsr_time(lab, "elements", [25, 50, 100, 200, 400])


def wsr_time_antennas(lab: Lab) -> Chart:
    return _wsr_time(lab, "antennas", [2, 4, 8, 16, 32])


def wsr_distance(lab: Lab) -> Chart:
    chart = Chart(f"Sum rate against distance, {lab.draws} draws", "distance d (m)", RATE)
    for distance in [150, 200, 250, 300, 400]:
        single = lab.draw("ris-multihop", surfaces=1, distance=distance)
        for method in ["fast", "bmm", "wmmse-rcg", "fp", "random", "none"]:
            finals = _finals(lab.solve(single, method=method))
            chart.add(method, distance, finals, "one surface")
            if method in ("fast", "none"):
                chart.add(
                    "1 surface, fast" if method == "fast" else "no surface",
                    distance,
                    finals,
                    "several surfaces",
                )
        for topology in ["general", "cascade"]:
            for surfaces in [2, 3]:
                problem = lab.draw(
                    "ris-multihop", surfaces=surfaces, topology=topology, distance=distance
                )
                for method in ["fast", "bmm"]:
                    chart.add(
                        f"{topology} of {surfaces}, {method}",
                        distance,
                        _finals(lab.solve(problem, method=method)),
                        "several surfaces",
                    )
                problem.unlink()
    return chart


def minrate_iterations(lab: Lab) -> Chart:
    chart = Chart(
        f"Smallest rate against iterations, {lab.draws} draws",
        "outer iterations (count)",
        "smallest rate (bit/s/Hz)",
        xscale="log",
    )
    problem = lab.draw()
    label, cone = _cone(lab, problem, 10)
    for method in MINRATE_METHODS:
        histories = lab.solve(problem, method=method, objective="minrate")
        _progress(chart, method, histories, 1000, "all draws")
        _progress(chart, method, histories[: len(cone)], 1000, "the cone solver's draws")
    _progress(
        chart,
        label,
        cone,
        max(len(history.objectives) for history in cone) - 1,
        "the cone solver's draws",
    )
    return chart


def minrate_time_users(lab: Lab) -> Chart:
    chart = Chart(
        f"Smallest rate: time on one thread, {lab.draws} draws", "users (count)", TIME, yscale="log"
    )
    for users in [2, 4, 6, 8]:
        problem = lab.draw(users=users)
        for method in MINRATE_METHODS:
            chart.add(
                method,
                users,
                _times(lab.solve(problem, threads=1, method=method, objective="minrate")),
            )
        label, cone = _cone(lab, problem, 3)
        chart.add(label, users, _times(cone))
    return chart


def d2d_iterations(lab: Lab) -> Chart:
    chart = Chart(
        f"MIMO pairs: sum rate against iterations, {lab.draws} draws",
        "outer iterations (count)",
        RATE,
        xscale="log",
    )
    problem = lab.draw("ris-d2d")
    for method in D2D_METHODS:
        for label, (power, bits) in D2D_VARIANTS.items():
            _progress(
                chart,
                label,
                lab.solve(problem, method=method, power=power, bits=bits), 3000, method,
            )
    return chart


def d2d_elements(lab: Lab) -> Chart:
    chart = Chart(
        f"MIMO pairs: sum rate against elements, {lab.draws} draws", "elements (count)", RATE
    )
    for elements in [25, 50, 100, 200]:
        problem = lab.draw("ris-d2d", elements=elements)
        for method in D2D_METHODS:
            for label, (power, bits) in D2D_VARIANTS.items():
                chart.add(
                    label,
                    elements,
                    _finals(lab.solve(problem, method=method, power=power, bits=bits)),
                    method,
                )
    return chart


def goodput_elements(lab: Lab) -> Chart:
    seeds = range(1, 3 if lab.quick else 11)
    forward_mhz = 0.8 * 25 * 0.18
    chart = Chart(
        f"Goodput beside the designed rate: 4 users, 4.5 MHz, {len(seeds)} runs",
        "elements (count)",
        "total rate (Mbit/s)",
        xscale="log",
    )
    for elements in [16, 64, 256, 1024]:

        def runs(**options: object) -> tuple[list[float], list[float]]:
            results = [
                lab.simulate(
                    elements=elements, RngRun=seed, duration=0.2 if lab.quick else 1, **options
                )
                for seed in seeds
            ]
            return [goodput for goodput, _ in results], [forward_mhz * rate for _, rate in results]

        goodputs, designed = runs(link_model="finite-blocklength")
        chart.add("designed rate", elements, designed)
        chart.add("goodput, finite blocklength", elements, goodputs)
        chart.add("goodput, LTE tables", elements, runs()[0])
        chart.add("the same, with pilots of\n0.1 symbol per element", elements, runs(pilots=0.1)[0])
        chart.add("the same, no surface", elements, runs(method="none")[0])
    return chart


def goodput_speed(lab: Lab) -> Chart:
    seeds = range(1, 3 if lab.quick else 11)
    chart = Chart(
        f"Goodput of moving users: 3.5 GHz, Doppler fading, {len(seeds)} runs",
        "speed (m/s)",
        "total goodput (Mbit/s)",
    )
    rows = [
        row
        for seed in seeds
        for row in csv.DictReader(
            lab.run(
                "ris-mobility",
                speed="0,1,2,4,7,10",
                period="1,5,20",
                error=0,
                RngRun=seed,
                duration=0.2 if lab.quick else 1,
            ).splitlines()
        )
    ]
    for speed, period in dict.fromkeys((row["speed_mps"], row["period_ms"]) for row in rows):
        same = [row for row in rows if (row["speed_mps"], row["period_ms"]) == (speed, period)]
        for method, column in [("fast", "goodput_mbps"), ("random", "random_goodput_mbps")]:
            chart.add(
                f"{method}, every {period} ms", float(speed), [float(row[column]) for row in same]
            )
    return chart
