# SPDX-License-Identifier: GPL-2.0-only
"""Runs the module's programs to generate channels, optimize designs and simulate packets."""

import csv
import subprocess
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import count, groupby
from pathlib import Path
from typing import TypeVar

from scipy.io import loadmat

from . import Mistake

CORES = 2  # that a figure keeps busy

Outcome = TypeVar("Outcome")


def for_seeds(measure: Callable[[int], Outcome], seeds: Iterable[int]) -> list[Outcome]:
    """What `measure` gives for each seed, in their order. Several run at a time."""
    with ThreadPoolExecutor(CORES) as pool:
        return list(pool.map(measure, seeds))


@dataclass
class History:
    """The objective and elapsed time of one solve: at the start, and after each iteration."""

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
    """Runs the programs in `programs`, with files in `folder`. `quick` uses fewer realizations."""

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
        """Writes a problem file of independent channel realizations, and returns its path."""
        path = next(self._paths).with_suffix(".mat")
        self.run(program, draw=path, draws=self.draws, **options)
        return path

    def solve(self, problem: Path, threads: int = CORES, **options: object) -> list[History]:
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

    def measure_goodput(self, **options: object) -> float:
        """Runs ris-downlink without files. Returns the total goodput in Mbit/s."""
        return float(self.run("ris-downlink", compare="false", **options).split()[-1])

    def measure_flows(self, program: str, **options: object) -> list[float]:
        """Runs a scenario without files. Returns each flow's goodput in Mbit/s."""
        rows = [line.split() for line in self.run(program, compare="false", **options).splitlines()]
        return [float(row[-2]) for row in rows if row[1:2] == ["|"] and row[0].isdigit()]

    def simulate(self, **options: object) -> tuple[float, float]:
        """Runs ris-downlink. Returns total goodput (Mbit/s) and mean design sum rate (bit/s/Hz)."""
        out = next(self._paths)
        self.run("ris-downlink", out=out, compare="false", **options)
        with (out / "flows.csv").open() as stream:
            goodput = sum(float(row["goodput_mbps"]) for row in csv.DictReader(stream))
        return goodput, float(loadmat(out / "design.mat")["rate"].sum(axis=0).mean())
