# SPDX-License-Identifier: GPL-2.0-only
"""Packet-level simulations, and their channels."""

import csv
import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import (ABSENT, CHANNELS, VARIABLES, ArgumentTypeError, Option,
                         mark_absent_channels, prefer, split, to_array, to_option, warn)
from ._core import ARGUMENTS_FILE, KIND_VARIABLES
from ._problem import Problem, load_variables
from ._program import Connection, Program
from ._solve import FURTHER_COEFFICIENTS, Result
from ._sounding import Estimator, EstimatorHandler

Optimizer = Callable[[Problem], Any]

# Without channels, these variables of a problem file are options of a scenario.
_ALSO_OPTIONS = frozenset({"elements", "streams", "rx_antennas", "tx_antennas", *KIND_VARIABLES})


class _Designer:
    """Passes each of a program's problems to a Python function, and its design back."""

    def __init__(self, optimizer: Optimizer) -> None:
        self.optimizer = optimizer
        self.was_called = False
        self.warned = False

    def __call__(self, connection: Connection, words: list[str]) -> None:
        self.was_called = True
        folder = connection.folder
        seconds, objective, power_limit, *settings = words
        variables = load_variables(folder / "problem.npz", snapshot_axis=False)
        numbers = {name: float(text) for name, text in (word.split("=") for word in settings)}
        problem = Problem(variables, objective, power_limit, float(seconds), numbers)
        design = self.optimizer(problem)
        if isinstance(design, Result) and not self.warned:
            self._check_objective(design, problem)
        further = {name: to_array(f"the optimizer's {name}", getattr(design, name))
                   for name in FURTHER_COEFFICIENTS if getattr(design, name, None) is not None}
        if hasattr(design, "W") and hasattr(design, "theta"):
            design = design.W, design.theta
        if not isinstance(design, (tuple, list)) or len(design) != 2:
            raise ArgumentTypeError(
                f"optimizer must return the pair W, theta, not {type(design).__name__}")
        precoders = to_array("the optimizer's W", design[0])
        theta = ABSENT if design[1] is None else to_array("the optimizer's theta", design[1])
        np.savez(folder / "design.npz", W=precoders, theta=theta, **further)

    def _check_objective(self, design: Result, problem: Problem) -> None:
        """Warns once if `design` was solved for a default in place of the scenario's option."""
        missing = [name for name in problem.objective_options if name not in design._keywords]
        if design._objective_name == "wsr" != problem.objective:
            mistake = (f"has solved for wsr, but the scenario's objective is {problem.objective}; "
                       "pass objective=problem.objective")
        elif design._objective_name == problem.objective and missing:
            mistake = f"has solved for the default {missing[0]}; pass **problem.objective_options"
        else:
            return
        self.warned = True
        warn([f"the optimizer {mistake}"], stacklevel=1)


def _options(keywords: dict[str, Any], folder: Path) -> list[Option]:
    """The program's options. Variables of a problem file go into such a file in `folder`."""
    if isinstance(keywords.get("channels"), Mapping):
        keywords = {**keywords["channels"], **keywords, "channels": None}
    files = keywords.pop("channels", None)
    if files is None and all(keywords.get(name) is None for name in (*CHANNELS, "cascade")):
        arrays, options = split(keywords, VARIABLES - _ALSO_OPTIONS)
        if arrays:
            raise ValueError(f"{min(arrays)} is a variable of a problem file, so it needs channels "
                             "of your own; a scenario's power is tx_power")
        return options
    arrays, options = split(keywords)
    path = folder / f"{ARGUMENTS_FILE}.npz"
    if files is None:
        mark_absent_channels(arrays)
    elif arrays:
        options.append(prefer(arrays))
    np.savez(path, **arrays)
    paths = ([] if files is None else [files]) + ([path] if arrays else [])
    return [*options, to_option("channels", paths)]


def _parse_table(text: str) -> dict[str, NDArray[Any]] | None:
    """The columns of CSV text by their names, or None unless it is a table of numbers."""
    header, *rows = list(csv.reader(text.splitlines())) or [[]]
    if len(header) < 2 or any(len(row) != len(header) for row in rows):
        return None
    table: dict[str, NDArray[Any]] = {}
    for index, name in enumerate(header):
        cells = [row[index] or "nan" for row in rows]
        is_count = name == "flow" or name.endswith("_packets")
        try:
            table[name] = np.array([float(cell) for cell in cells], int if is_count else float)
        except ValueError:
            return None
    return table


def simulate(scenario: Any = "downlink", *, optimizer: Optimizer | None = None,
             estimator: Estimator | None = None, **keywords: Any) -> dict[str, NDArray[Any]]:
    """Simulates a scenario with packets, and gives the columns of its flows.csv by their names.

    They are `flow`, `tx_packets`, `rx_packets`, `goodput_mbps` and `delay_ms`, with one entry for
    each link. A program that prints a table instead, as "mobility" does, gives that table.

    Args:
        scenario: An example without its "ris-", such as "downlink", "d2d", "multicell" or "wifi",
            or the path of a program of your own.
        optimizer: A function that gets a Problem for each design, and returns `W, theta` or a
            Result. For a STAR or connected surface it returns any object with the attributes of a
            Result: W, theta, and theta_back or scattering. An exception in it ends the simulation,
            and is raised here.
        estimator: A function that gets a Sounding in each period, observes pilots with it, and
            returns `Hd, cascade`: the direct channel as R x T, and what each group adds to it as
            R x T x groups. A third value is the variance of the whole channel's error.
        **keywords: Options of the program, such as `users`, `duration` or `RngRun`; its option
            --power is `power_limit`. To replay channels, give `channels` as a file or a Problem,
            or give `Hd`, `G`, `Hr`, `power`, `noise` and other variables of a problem file.

    Raises:
        ValueError: An argument or the optimizer's design is wrong. It has the program's own line.
    """
    program = Program(scenario)
    for name, function, option in (("optimizer", optimizer, "method"),
                                   ("estimator", estimator, "csi")):
        if function is not None and not callable(function):
            raise ArgumentTypeError(f"{name} must be a function, not {type(function).__name__}")
        if function is not None and keywords.get(option) is not None:
            raise ValueError(f"give either {option} or {name}")
    handlers: dict[str, _Designer | EstimatorHandler] = {}
    if optimizer is not None:
        handlers["design"] = _Designer(optimizer)
    if estimator is not None:
        handlers["sound"] = EstimatorHandler(estimator)
    if handlers:
        # The functions get all links every time, so that their arrays keep their sizes.
        keywords.setdefault("ns3::RisController::SkipIdleLinks", False)
    if program.has("compare"):
        keywords.setdefault("compare", False)
    with tempfile.TemporaryDirectory(prefix="ns3ris-") as name:
        folder = Path(name)
        if program.has("out") and not keywords.get("out"):
            keywords["out"] = folder
        text = program.run(_options(dict(keywords), folder), handlers,
                           hide=f"{folder / ARGUMENTS_FILE}.npz: ")
        if program.has("out"):
            flows = Path(os.fsdecode(to_option("out", keywords["out"])[1]), "flows.csv")
            text = flows.read_text() if flows.is_file() and not keywords.get("draw") else ""
    table = _parse_table(text)
    if table is None:
        raise ValueError(f"scenario: {program.path.name} has given neither flows.csv nor a table")
    if optimizer is not None and not handlers["design"].was_called:
        raise ValueError(f"{program.path.name} has not asked the optimizer for any design")
    if estimator is not None and not handlers["sound"].was_called:
        warn([f"{program.path.name} has not called the estimator; a method that designs no phases "
              "needs only one pilot, which the module sends"], stacklevel=2)
    return table


def draw(scenario: Any = "downlink", draws: int = 100, **keywords: Any) -> Problem:
    """Gives independent channels of a scenario, each with new positions and fading.

    Args:
        scenario: As for simulate().
        draws: The number of snapshots, which is the length of the channels' last axis.
        **keywords: Options of the program, such as `users`, `elements` or `RngRun`.

    Raises:
        ValueError: An argument is wrong. It has the program's own line.
    """
    program = Program(scenario)
    with tempfile.TemporaryDirectory(prefix="ns3ris-") as name:
        path = Path(name, "channels.npz")
        program.run(_options({**keywords, "draw": path, "draws": draws}, Path(name)))
        return Problem(load_variables(path, snapshot_axis=True))
