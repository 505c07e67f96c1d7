# SPDX-License-Identifier: GPL-2.0-only
"""Runs ris-solve and the scipy reference optimizer (`peer`) on a benchmark.

Every design is evaluated independently of the C++ code, by `system.System` or its subclass in
`surfaces`.
"""

import subprocess
import time
from pathlib import Path

import numpy as np
from scipy.io import loadmat, savemat

from . import Mistake, benchmarks
from .benchmarks import Array, Benchmark
from .surface_peers import peer_of
from .surfaces import system_of
from .system import System


class Comparison:
    def __init__(self, benchmark: Benchmark, folder: Path) -> None:
        self.benchmark = benchmark
        self.problem = folder / f"{benchmark.case}.mat"
        self.design = folder / "design.mat"
        variables = benchmarks.draw(benchmark.case)
        savemat(self.problem, variables)
        self.systems = [system_of(variables, i) for i in range(variables["Hd"].shape[2])]

    def judge(self, system: System, precoders: Array, theta: Array) -> float:
        benchmark = self.benchmark
        return system.judge(precoders, theta, benchmark.objective, benchmark.power, benchmark.bits)

    def solve(self, solver: Path, *options: str, repeats: int = 1) -> tuple[Array, Array]:
        """Runs ris-solve. Returns each snapshot's objective and its shortest time in seconds."""
        command = [str(solver), f"--input={self.problem}", f"--output={self.design}",
                   *self.benchmark.options, *options]
        times = []
        for _ in range(repeats):
            done = subprocess.run(command, capture_output=True, text=True)
            if done.returncode != 0:
                raise Mistake(done.stderr.strip())
            design = loadmat(self.design)
            times.append(design["seconds"].ravel())
        values = [self.judge(system, design["W"][..., i], system.coefficients(design, i))
                  for i, system in enumerate(self.systems)]
        return np.array(values), np.min(times, axis=0)

    def solve_by_peer(self, seed: int = 1, snapshots: int | None = None) -> tuple[Array, Array]:
        """As `solve`, for one start of the scipy optimizer. Times are CPU time, not wall time."""
        random = np.random.RandomState(seed)
        values, times = [], []
        for system in self.systems[:snapshots]:
            began = time.process_time()
            design = peer_of(system, self.benchmark.objective, self.benchmark.power).solve(random)
            times.append(time.process_time() - began)
            values.append(self.judge(system, *design))
        return np.array(values), np.array(times)
