# SPDX-License-Identifier: GPL-2.0-only
"""A numpy model of one benchmark snapshot, which evaluates designs independently of the C++."""

import numpy as np

from .benchmarks import Array, Variables

TOLERANCE = 1e-6  # allowed violation of a power limit or of a coefficient's constraint


def kind_of(objective: str) -> tuple[bool, bool]:
    """Whether the objective is over SINRs and not rates, and whether it is their minimum."""
    kinds = {"wsr": (False, False), "minrate": (False, True),
             "sumsinr": (True, False), "minsinr": (True, True)}
    if objective not in kinds:
        raise ValueError(f"the objective {objective} has no check in numpy")
    return kinds[objective]


class System:
    """One snapshot, normalized to unit noise and transmit power. All links have the same sizes."""

    def __init__(self, variables: Variables, snapshot: int) -> None:
        self.amplitude = np.sqrt(variables["power"])
        scale = self.amplitude / np.sqrt(variables["noise"])
        self.direct = variables["Hd"][..., snapshot] * scale
        self.incident = variables["G"][..., snapshot].copy()
        self.outgoing = variables["Hr"][..., snapshot] * scale
        receive, transmit = self.direct.shape
        self.links = len(variables.get("rx_antennas", range(receive)))
        self.streams = int(variables.get("streams", 1))
        self.weights = np.array(variables.get("weights", np.ones(self.links)))
        self.transmitters = len(variables.get("tx_antennas", [transmit]))
        # With several transmitters, each has one link.
        self.allowed = np.kron(np.eye(self.transmitters),
                               np.ones((transmit // self.transmitters,
                                        self.links * self.streams // self.transmitters)))
        self.own = np.kron(np.eye(self.links), np.ones(self.streams))[:, None, :]
        edges = np.cumsum([0, *variables.get("elements", [])])
        surfaces = [slice(first, end) for first, end in zip(edges, edges[1:])]
        self.between = [(source, sink, variables["D"][sink, source, snapshot].copy())
                        for i, source in enumerate(surfaces) for sink in surfaces[i + 1:]]

    def channel(self, theta: Array) -> tuple[Array, Array]:
        """The end-to-end channel H, and the channel from the transmit antennas to each element."""
        arriving = self.incident.copy() if self.between else self.incident
        for source, sink, hop in self.between:
            arriving[sink] += hop @ (theta[source, None] * arriving[source])
        return self.direct + (self.outgoing * theta) @ arriving, arriving

    def onward(self, theta: Array) -> Array:
        """The channel from each element to the receivers, including paths via later surfaces."""
        leaving = self.outgoing.copy() if self.between else self.outgoing
        for source, sink, hop in reversed(self.between):
            leaving[:, source] += (leaving[:, sink] * theta[sink]) @ hop
        return np.asarray(leaving)

    def values(self, received: Array, sinr: bool) -> tuple[Array, Array]:
        """Each link's rate in nats (or SINR), and its gradient with respect to conj(received)."""
        heard = received.reshape(self.links, -1, received.shape[1])
        signal = heard * self.own
        others = heard - signal
        if heard.shape[1] == 1:
            noise = 1 + (others.real**2 + others.imag**2).sum(axis=2, keepdims=True)
            ratio = (signal.real**2 + signal.imag**2).sum(axis=2, keepdims=True) / noise
            slope = (signal - ratio * others) / noise
            if sinr:
                return ratio.ravel(), slope
            return np.log1p(ratio).ravel(), slope / (1 + ratio)
        noise = np.eye(heard.shape[1]) + others @ others.conj().swapaxes(1, 2)
        if sinr:
            filters = np.linalg.solve(noise, signal)
            return ((signal.conj() * filters).real.sum(axis=(1, 2)),
                    filters - filters @ filters.conj().swapaxes(1, 2) @ others)
        total = noise + signal @ signal.conj().swapaxes(1, 2)
        return (np.linalg.slogdet(total)[1] - np.linalg.slogdet(noise)[1],
                np.linalg.solve(total, heard) - np.linalg.solve(noise, others))

    def groups(self, power: str) -> int:
        """The number of equally large antenna groups that each have their own power limit."""
        return int(self.direct.shape[1]) if power == "per-antenna" else self.transmitters

    def coefficients(self, design: Variables, snapshot: int) -> Array:
        """The surface's part of a design file, in the form that `judge` takes as `theta`."""
        return np.asarray(design["theta"][:, snapshot])

    def violation(self, scaled: Array, theta: Array, bits: int) -> float:
        """How far the surface is from an allowed one, under the normalized precoders `scaled`."""
        return float((abs(theta**2**bits - 1) if bits else abs(abs(theta) - 1)).max())

    def received(self, scaled: Array, theta: Array) -> Array:
        """Each stream's amplitude at each receive antenna, relative to the noise there."""
        return np.asarray(self.channel(theta)[0] @ scaled)

    def judge(self, precoders: Array, theta: Array, objective: str, power: str, bits: int) -> float:
        """A design's objective, with `precoders` in √W. Raises ValueError if it is infeasible."""
        scaled = precoders / self.amplitude
        groups = self.groups(power)
        loads = (abs(scaled) ** 2).reshape(groups, -1).sum(axis=1) * groups / self.transmitters
        if loads.max() > 1 + TOLERANCE or np.any(scaled * (1 - self.allowed)):
            raise ValueError("the design breaks a limit on the power")
        if theta.any() and not self.violation(scaled, theta, bits) <= TOLERANCE:
            raise ValueError("the design has a coefficient that is not allowed")
        sinr, minimum = kind_of(objective)
        values = self.values(self.received(scaled, theta), sinr)[0] / (1 if sinr else np.log(2))
        return float(values.min() if minimum else self.weights @ values)
