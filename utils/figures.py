#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Draws the paper's result figures, and six with packets, each as NAME.png and NAME.csv."""

import sys
import tempfile
import time
from pathlib import Path

from ristools import Mistake, environment

PACKAGES = ["python3-matplotlib", "python3-scipy", "python3-cvxopt"]
PROGRAMS = ["ris-solve", "ris-downlink", "ris-multihop", "ris-d2d", "ris-mobility", "ris-city",
            "ris-kinds"]
NAMES = [
    "wsr-iterations",
    "wsr-time-elements",
    "wsr-time-antennas",
    "wsr-distance",
    "minrate-iterations",
    "minrate-time-users",
    "d2d-iterations",
    "d2d-elements",
    "goodput-elements",
    "goodput-speed",
    "knowledge-elements",
    "knowledge-speed",
    "city-goodput",
    "kinds",
]


def main() -> int:
    parser = environment.Parser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="of " + ", ".join(NAMES))
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--quick", action="store_true", help="few draws in place of 100")
    arguments = parser.parse_intermixed_args()
    for name in arguments.names:
        if name not in NAMES:
            raise Mistake(f"'{name}' is not a figure; choose from {', '.join(NAMES)}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    environment.install(*PACKAGES)
    programs = environment.build(*PROGRAMS)

    from ristools import chart, city, experiments, kinds, knowledge, paper

    modules = {"knowledge": knowledge, "city": city, "kinds": kinds}
    with tempfile.TemporaryDirectory() as folder:
        lab = experiments.Lab(programs, Path(folder), arguments.quick)
        for name in arguments.names or NAMES:
            began = time.monotonic()
            module = modules.get(name.split("-")[0], paper)
            chart.write(getattr(module, name.replace("-", "_"))(lab), arguments.out / f"{name}.png")
            print(f"{arguments.out / name}.png: {time.monotonic() - began:.0f} s", file=sys.stderr)
    return 0


if __name__ == "__main__":
    environment.run_script(main)
