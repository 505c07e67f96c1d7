# SPDX-License-Identifier: GPL-2.0-only
"""Drawing channels, solving them and sending packets, all through the module's programs."""

import csv
import subprocess
from dataclasses import dataclass
from itertools import count, groupby
from pathlib import Path

from scipy.io import loadmat

from . import Mistake


@dataclass
class History:
    """One solver's work on one channel: its first point, then each iteration."""

    objectives: list[float]
    seconds: list[float]

    def after(self, iterations: int) -> float:
        return self.objectives[min(iterations, len(self.objectives) - 1)]

    def settling_time(self) -> float:
        """Seconds until the objective is within 0.1% of its last value."""
        return next(
            seconds
            for objective, seconds in zip(self.objectives, self.seconds)
            if objective >= 0.999 * self.objectives[-1]
        )


class Lab:
    def __init__(self, programs: Path, folder: Path, quick: bool) -> None:
        self.quick = quick
        self.draws = 5 if quick else 100
        self._programs = programs
        self._paths = (folder / str(number) for number in count())

    def run(self, program: str, **options: object) -> str:
        arguments = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        done = subprocess.run(
            [self._programs / program, *arguments], capture_output=True, text=True
        )
        if done.returncode != 0:
            raise Mistake(done.stderr or f"{program} failed")
        return done.stdout

    def draw(self, program: str = "ris-downlink", **options: object) -> Path:
        """A problem file of independent channels."""
        path = next(self._paths).with_suffix(".mat")
        self.run(program, draw=path, draws=self.draws, **options)
        return path

    def solve(self, problem: Path, threads: int = 2, **options: object) -> list[History]:
        history = problem.with_suffix(".csv")
        self.run(
            "ris-solve",
            input=problem,
            output=problem.with_suffix(".npz"),
            history=history,
            threads=threads,
            **options,
        )
        with history.open() as stream:
            groups = [
                list(rows)
                for _, rows in groupby(csv.DictReader(stream), lambda row: row["snapshot"])
            ]
        return [
            History(
                [float(row["objective"]) for row in rows], [float(row["seconds"]) for row in rows]
            )
            for rows in groups
        ]

    def simulate(self, **options: object) -> tuple[float, float]:
        """The downlink's total goodput in Mbit/s, and its mean designed sum rate in bit/s/Hz."""
        out = next(self._paths)
        self.run("ris-downlink", out=out, compare="false", **options)
        with (out / "flows.csv").open() as stream:
            goodput = sum(float(row["goodput_mbps"]) for row in csv.DictReader(stream))
        return goodput, float(loadmat(out / "design.mat")["rate"].sum(axis=0).mean())
