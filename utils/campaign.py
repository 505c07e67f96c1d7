#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Runs an example over a grid of options and seeds, and gives one CSV file and plots.

The same command resumes a campaign that was interrupted. The exit status is 1 if a run failed.
"""

import argparse
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

from ristools import Mistake, environment, sweep
from ristools.files import write_csv

if TYPE_CHECKING:
    from ristools.runs import Plan

PACKAGES = ["python3-distributed", "python3-tqdm", "python3-matplotlib", "python3-scipy"]

# The columns that are known before a run. A plot of any other table is checked at its first result.
COLUMNS = {
    "flows.csv": "flow,tx_packets,rx_packets,goodput_mbps,delay_ms",
    "sinr.csv": "time_s,snapshot,link,stream,sinr_db,bits,ok",
    "results.csv": "snapshot,value,sum_rate_bps_hz,min_rate_bps_hz,steps,time_s,stop",
    "ris-placement": "irs_x,only_irs,irs_los",
    "ris-mobility": "speed_mps,period_ms,error,goodput_mbps,delay_ms,random_goodput_mbps,"
                    "random_delay_ms",
    "ris-pattern": "target_deg,rx_deg,gain_db",
}


def parse_arguments() -> argparse.Namespace:
    parser = environment.Parser(description=__doc__)
    parser.add_argument("sweep", type=Path, metavar="SWEEP.toml")
    parser.add_argument("--out", type=Path, metavar="DIR",
                        help="folder for the results (default: SWEEP-results)")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)), metavar="N",
                        help="runs at a time on this machine (default: one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS",
                        help="join this Dask cluster, whose workers have the examples in PATH")
    parser.add_argument("--bin", type=Path, metavar="DIR",
                        help="take the examples from this folder, and build nothing")
    arguments = parser.parse_args()
    if not 1 <= arguments.jobs <= 4096:
        raise Mistake("--jobs must be from 1 to 4096")
    arguments.out = arguments.out or Path(f"{arguments.sweep.stem}-results")
    return arguments


def renamed(columns: list[str], settings: sweep.Sweep) -> list[str]:
    """A table's columns, kept apart from options of the same name."""
    return [f"result_{name}" if name in settings.grid else name for name in columns]


def write_results(plan: "Plan", out: Path) -> None:
    """Replaces what an earlier campaign wrote to `out`, apart from its runs."""
    from ristools import curves

    settings = plan.sweep
    good = [run for run in plan.runs if "error" not in run.reply]
    columns = list(dict.fromkeys(name for run in good
                                 for name in renamed(run.reply["columns"], settings)))
    rows = [dict.fromkeys(columns, "") | run.point | {curves.SEED: str(run.seed)}
            | dict(zip(renamed(run.reply["columns"], settings), cells))
            for run in good for cells in run.reply["rows"]]
    for path in out.iterdir():
        if re.fullmatch(r"plot-\d+-\w*\.(png|csv)|failures\.csv", path.name):
            path.unlink()
    header = [*settings.grid, curves.SEED]
    write_csv(out / "results.csv", header + columns,
              ([row[name] for name in header + columns] for row in rows))
    if len(good) < len(plan.runs):
        write_csv(out / "failures.csv", [*header, "message"],
                  ([*run.point.values(), run.seed, run.reply["error"]]
                   for run in plan.runs if "error" in run.reply))
    if rows:
        for index, plot in enumerate(settings.plots
                                     or curves.default_plots(settings, columns, rows), 1):
            name = re.sub(r"\W", "_", plot.y)
            curves.draw(settings, plot, rows, plan.help, out / f"plot-{index}-{name}.png")


def main() -> int:
    arguments = parse_arguments()
    settings = sweep.read(arguments.sweep)
    folder = str(arguments.bin.absolute()) if arguments.bin else None
    if folder is None and arguments.scheduler is None:
        if settings.program not in environment.examples():
            raise settings.mistake("program",
                                   sweep.not_among(settings.program, environment.examples()))
        folder = str(environment.build(settings.program))
    environment.install(*PACKAGES)
    from ristools import cluster, curves, runs

    def check_plots(columns: list[str]) -> None:
        curves.check(settings, renamed(columns, settings))

    with cluster.connect(arguments.scheduler, arguments.jobs) as client:
        plan = runs.Plan(settings, cluster.describe(client, settings.program, folder), folder)
        plan.check_options(client)
        if known := COLUMNS.get(plan.table or settings.program):
            check_plots(known.split(","))
        kept = runs.complete(plan, runs.Store(arguments.out / "runs"), client, check_plots)
    write_results(plan, arguments.out)
    failed = sum("error" in run.reply for run in plan.runs)
    print(f"{len(plan.runs)} runs: {len(plan.runs) - kept - failed} new, {kept} from before, "
          f"{failed} failed. See {arguments.out / 'results.csv'}")
    return 1 if failed else 0


if __name__ == "__main__":
    environment.run_script(main)
