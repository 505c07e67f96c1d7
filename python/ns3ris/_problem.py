# SPDX-License-Identifier: GPL-2.0-only
"""A problem file in memory."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

_WHOLE_NUMBERS = ("elements", "tx_antennas", "rx_antennas", "link_tx", "streams", "link_resource",
                  "link_user", "tx_resource", "constraint_tx", "phase_counts", "ris_format",
                  "two_sided", "link_side", "tx_side", "group_size", "amplifier_elements",
                  "resource_turn")


class Problem(Mapping[str, NDArray[Any]]):
    """The variables of a problem file, both as attributes and by name.

    So `ns3ris.solve(**problem)` solves it, and `numpy.savez(path, **problem)` saves it.

    Attributes:
        Hd, G, Hr: The channels, R x T, N x T and R x N. Those of draw() have a third axis of
            snapshots.
        power: The watts of each transmitter.
        noise: The watts at each receive antenna of each link.
        weights, rx_antennas, streams, link_tx: One value for each link. link_tx counts from 1.
        tx_antennas, elements: One value for each transmitter, and for each surface.
        objective, power_limit, time: For an optimizer, the scenario's two options and the simulated
            seconds. They are not variables, and are None in a problem from draw().
        objective_options: For an optimizer, the keywords of solve() that its objective has:
            target_sinr, or efficiency, static_power and element_power.
    """

    def __init__(self, variables: Mapping[str, NDArray[Any]], objective: str | None = None,
                 power_limit: str | None = None, time: float | None = None,
                 objective_options: Mapping[str, float] | None = None) -> None:
        self._variables = dict(variables)
        self.objective = objective
        self.power_limit = power_limit
        self.time = time
        self.objective_options = dict(objective_options or {})

    def __getattr__(self, name: str) -> NDArray[Any]:
        variables: dict[str, NDArray[Any]] = self.__dict__.get("_variables", {})
        if name not in variables:
            raise AttributeError(f"the problem has no variable {name}")
        return variables[name]

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._variables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._variables)

    def __len__(self) -> int:
        return len(self._variables)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._variables]

    def __repr__(self) -> str:
        sizes = (f"{name}: {'x'.join(map(str, array.shape))}" for name, array in self.items())
        return f"<Problem {', '.join(sizes)}>"


def load_variables(path: Path, snapshot_axis: bool) -> dict[str, NDArray[Any]]:
    """Reads a .npz file that the module has written. A row of settings becomes a vector."""
    variables = {}
    with np.load(path, allow_pickle=False) as file:
        for name, array in file.items():
            if name in ("Hd", "G", "Hr", "D"):
                array = array if snapshot_axis or array.ndim != 3 else array[:, :, 0]
            elif array.ndim == 2 and not name.startswith("snapshot_") \
                    and not (name.endswith("_side") and array.shape[1] > 1):
                array = array.ravel()
            variables[name] = array.astype(int) if name in _WHOLE_NUMBERS else array
    return variables
