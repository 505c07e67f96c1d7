# SPDX-License-Identifier: GPL-2.0-only
"""numpy models of snapshots with an active, STAR or group-connected surface.

They are for one surface with continuous phases, and receivers with one antenna.
"""

import numpy as np

from .benchmarks import Array, Variables
from .system import System


class ActiveSystem(System):
    """The elements amplify, add noise of their own, and share a budget for what leaves them."""

    def __init__(self, variables: Variables, snapshot: int) -> None:
        super().__init__(variables, snapshot)
        # Both are in units of the transmit power.
        self.budget = float(variables["amplifier_power"] / variables["power"])
        self.own_noise = float(variables["amplifier_noise"] / variables["power"])
        self.largest_gain = float(variables.get("amplifier_gain", np.inf))
        # The noise that each link hears from each element with a unit gain.
        self.leaked = self.own_noise * abs(self.outgoing) ** 2

    def violation(self, scaled: Array, theta: Array, bits: int) -> float:
        entering = (abs(self.incident @ scaled) ** 2).sum(axis=1) + self.own_noise
        return float(max(entering @ abs(theta) ** 2 / self.budget,
                         abs(theta).max() / self.largest_gain)) - 1

    def received(self, scaled: Array, theta: Array) -> Array:
        noise = 1 + self.leaked @ abs(theta) ** 2
        return np.asarray(super().received(scaled, theta) / np.sqrt(noise)[:, None])


class StarSystem(System):
    """`theta` has two rows: what is reflected, and what passes. The transmitter is on side 1."""

    def __init__(self, variables: Variables, snapshot: int) -> None:
        super().__init__(variables, snapshot)
        if variables["two_sided"] not in (1, 2):
            raise ValueError(f"two_sided={variables['two_sided']} has no check in numpy")
        self.coupled = bool(variables["two_sided"] == 2)
        self.rows = np.array(variables["link_side"], dtype=int) - 1  # of theta, for each link

    def coefficients(self, design: Variables, snapshot: int) -> Array:
        return np.stack([design["theta"][:, snapshot], design["theta_back"][:, snapshot]])

    def violation(self, scaled: Array, theta: Array, bits: int) -> float:
        energy = abs((abs(theta) ** 2).sum(axis=0) - 1)
        in_phase = abs((theta[0] * theta[1].conj()).real)
        return float((np.maximum(energy, in_phase) if self.coupled else energy).max())

    def received(self, scaled: Array, theta: Array) -> Array:
        return super().received(scaled, theta[self.rows])


class ConnectedSystem(System):
    """`theta` holds the blocks of the scattering matrix, as groups × size × size."""

    def __init__(self, variables: Variables, snapshot: int) -> None:
        super().__init__(variables, snapshot)
        self.size = int(variables["group_size"])
        self.blocks = len(self.incident) // self.size

    def coefficients(self, design: Variables, snapshot: int) -> Array:
        side_by_side = design["scattering"][..., snapshot]
        return np.asarray(side_by_side.reshape(self.size, self.blocks, self.size).swapaxes(0, 1))

    def violation(self, scaled: Array, theta: Array, bits: int) -> float:
        transposed = theta.swapaxes(1, 2)
        return float(np.maximum(abs(theta - transposed),
                                abs(theta @ transposed.conj() - np.eye(self.size))).max())

    def received(self, scaled: Array, theta: Array) -> Array:
        leaving = theta @ self.incident.reshape(self.blocks, self.size, -1)
        channel = self.direct + self.outgoing @ leaving.reshape(self.incident.shape)
        return np.asarray(channel @ scaled)


def system_of(variables: Variables, snapshot: int) -> System:
    """The model of the kind of surface that a problem's variables describe."""
    for name, kind in (("amplifier_power", ActiveSystem), ("two_sided", StarSystem),
                       ("group_size", ConnectedSystem)):
        if variables.get(name):
            return kind(variables, snapshot)
    return System(variables, snapshot)
