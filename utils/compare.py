#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Sets ris-solve beside the best-known results and the scipy peer of the outside data."""

import argparse
import csv
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from ristools import Mistake, environment


def output_of(*command: object) -> str:
    # These two hold OpenBLAS to old kernels, which would slow the peer.
    variables = {name: value for name, value in os.environ.items()
                 if name not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, env=variables)
    if done.returncode != 0:
        raise Mistake(f"{command[0]}: {done.stderr.strip()}")
    return done.stdout


def peer(*arguments: object) -> tuple[float, float]:
    """The peer's objective and its seconds per snapshot, less what it waited for a processor."""
    before = os.times()
    value, seconds = map(float, output_of(sys.executable, *arguments).split())
    after = os.times()
    worked = (after.children_user + after.children_system
              - before.children_user - before.children_system)
    return value, seconds * min(1.0, worked / (after.elapsed - before.elapsed))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=environment.ROOT.parent / "shared",
                        help="the folder with cases/ and tools/")
    parser.add_argument("--method", default="fast")
    parser.add_argument("--starts", type=int, default=1)
    parser.add_argument("--no-peer", dest="peer", action="store_false", help="compare quality only")
    arguments = parser.parse_args()
    with open(arguments.data / "cases" / "best-known.tsv", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    environment.install("python3-scipy")
    solver = environment.build("ris-solve") / "ris-solve"
    from scipy.io import loadmat

    tools = arguments.data / "tools"
    shares, ratios = [], []
    print(f"{'case':15} {'objective':9} {'power':11} bits {'value':>8} {'of best':>8} {'ms':>8}"
          + (f" {'peer':>8} {'peer ms':>8} {'ratio':>6}" if arguments.peer else ""))
    with tempfile.TemporaryDirectory() as folder:
        design = Path(folder) / "design.mat"
        for row in rows:
            problem = arguments.data / "cases" / f"{row['case']}.mat"
            choices = [f"--{name}={row[name]}" for name in ("objective", "power", "bits")]
            times = []
            for _ in range(5 if arguments.peer else 1):
                output_of(solver, f"--input={problem}", f"--output={design}", *choices,
                          f"--method={arguments.method}", f"--starts={arguments.starts}")
                times.append(loadmat(design)["seconds"].ravel())
            seconds = statistics.fmean(min(repeats) for repeats in zip(*times))
            value = float(output_of(sys.executable, "-B", tools / "check_design.py",
                                    problem, design, *choices))
            shares.append(value / float(row["best_known"]))
            line = (f"{row['case']:15} {row['objective']:9} {row['power']:11} {row['bits']:>4}"
                    f" {value:8.4f} {shares[-1]:8.2%} {1e3 * seconds:8.3f}")
            if arguments.peer and row["bits"] == "0":
                peer_value, peer_seconds = peer(tools / "scipy_peer.py", problem, *choices[:2])
                ratios.append(peer_seconds / seconds)
                line += f" {peer_value:8.4f} {1e3 * peer_seconds:8.1f} {ratios[-1]:6.0f}"
            print(line, flush=True)
    print(f"Of the best known: least {min(shares):.2%}, mean {statistics.mean(shares):.2%}")
    if ratios:
        print(f"Times faster than the peer: least {min(ratios):.0f},"
              f" geometric mean {statistics.geometric_mean(ratios):.0f}")
    return 0


if __name__ == "__main__":
    environment.run_script(main)
