# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark problems, generated from fixed seeds, and the best known objective of each."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Variables = dict[str, Any]  # the variables of a problem file, by name

BEST_KNOWN = Path(__file__).resolve().parents[1] / "best-known.tsv"
NOISE_WATTS = 10 ** (-169 / 10 - 3) * 240e3  # the paper's: -169 dBm/Hz over 240 kHz
RICIAN_FACTOR = 3


@dataclass(frozen=True)
class Benchmark:
    case: str
    objective: str
    power: str
    bits: int
    best_known: float  # each snapshot's best known objective, averaged over the snapshots

    @property
    def options(self) -> list[str]:
        return [f"--objective={self.objective}", f"--power={self.power}", f"--bits={self.bits}"]


def read() -> list[Benchmark]:
    with BEST_KNOWN.open(newline="") as table:
        return [
            Benchmark(row["case"], row["objective"], row["power"], int(row["bits"]),
                      float(row["best_known"]))
            for row in csv.DictReader(table, delimiter="\t")
        ]


@dataclass
class Site:
    """An array with λ/2 spacing: linear along x, or square in the x-z plane if `planar`."""

    position: Array
    elements: int
    planar: bool = False

    def response(self, other: "Site") -> Array:
        direction = other.position - self.position
        direction = direction / np.linalg.norm(direction)
        row, column = np.divmod(np.arange(self.elements),
                                round(self.elements**0.5) if self.planar else self.elements)
        return np.asarray(np.exp(1j * np.pi * (column * direction[0] + row * direction[2])))


class Draws:
    """Draws positions and hops from the paper's channel model.

    It uses RandomState because numpy guarantees that its sequence is the same in all versions.
    """

    def __init__(self, seed: int) -> None:
        self.random = np.random.RandomState(seed)

    def sites(self, count: int, centre: tuple[float, float, float], antennas: int) -> list[Site]:
        """Arrays at uniformly random positions in a horizontal disc with a radius of 10 m."""
        radii = 10 * np.sqrt(self.random.rand(count))
        offsets = radii * np.exp(2j * np.pi * self.random.rand(count))
        return [Site(np.add(centre, (z.real, z.imag, 0)), antennas) for z in offsets]

    def hop(self, source: Site, sink: Site, exponent: float, rician: float) -> Array:
        distance = max(1.0, float(np.linalg.norm(sink.position - source.position)))
        scattered = self.random.randn(sink.elements, source.elements, 2) @ [1, 1j] / np.sqrt(2)
        sight = np.outer(sink.response(source), source.response(sink))
        gain = 1e-3 * distance**-exponent / (rician + 1)
        return np.asarray(np.sqrt(gain) * (np.sqrt(rician) * sight + scattered))

    def hops(self, sources: list[Site], sinks: list[Site], exponent: float,
             rician: float = RICIAN_FACTOR) -> Array:
        return np.block([[self.hop(source, sink, exponent, rician) for source in sources]
                         for sink in sinks])

    def system(self, senders: list[Site], surfaces: list[Site], users: list[Site]) -> Variables:
        return {"Hd": self.hops(senders, users, 3.5, 0), "G": self.hops(senders, surfaces, 2.2),
                "Hr": self.hops(surfaces, users, 2.8)}


def _downlink(draws: Draws, users: int, antennas: int, elements: int) -> Variables:
    return draws.system([Site(np.array([0, 0, 10]), antennas)],
                        [Site(np.array([200, 0, 10]), elements, True)],
                        draws.sites(users, (200, 30, 0), 1))


def _shadowed(draws: Draws, elements: int) -> Variables:
    """A downlink whose direct path is 20 dB weaker, so that the kind of surface matters."""
    hops = _downlink(draws, 4, 4, elements)
    return hops | {"Hd": 0.1 * hops["Hd"]}


def _corridor(draws: Draws) -> Variables:
    """Three surfaces along a corridor, close enough for multi-reflection paths to matter."""
    surfaces = [Site(np.array([x, y, 3]), 64, True) for x, y in ((2, 2), (8, -2), (14, 2))]
    hops = draws.system([Site(np.array([0, 0, 3]), 4)], surfaces, draws.sites(3, (30, 0, 1), 1))
    none = np.zeros((64, 64))
    between = np.block([[draws.hop(source, sink, 2.2, RICIAN_FACTOR) if i < j else none
                         for i, source in enumerate(surfaces)] for j, sink in enumerate(surfaces)])
    return hops | {"Hd": 0.03 * hops["Hd"], "D": between}


def _pairs(draws: Draws) -> Variables:
    return draws.system(draws.sites(4, (0, 0, 10), 4), [Site(np.array([200, 45, 5]), 100, True)],
                        draws.sites(4, (200, 30, 0), 4))


def _close_pairs(draws: Draws, count: int, antennas: int, elements: int) -> Variables:
    """The surface stands among the receivers, so it is strong enough to null cross links."""
    return draws.system(draws.sites(count, (0, 0, 10), antennas),
                        [Site(np.array([200, 30, 0]), elements, True)],
                        draws.sites(count, (200, 30, 0), antennas))


# For each case: the number of snapshots, the transmit power in dBm, a function that draws the hops
# of one snapshot, and the other variables of the problem file.
CASES: dict[str, tuple[int, float, Callable[[Draws], Variables], Variables]] = {
    "downlink": (20, 0, lambda draws: _downlink(draws, 4, 4, 100), {}),
    "downlink-30dbm": (10, 30, lambda draws: _downlink(draws, 4, 4, 100), {}),
    "weighted": (20, 0, lambda draws: _downlink(draws, 4, 4, 100),
                 {"weights": [0.4, 0.3, 0.2, 0.1]}),
    "crowded": (10, 10, lambda draws: _downlink(draws, 8, 4, 100), {}),
    "large": (3, 10, lambda draws: _downlink(draws, 8, 16, 1024), {}),
    "corridor": (4, -20, _corridor, {"elements": [64] * 3}),
    "pairs": (4, 0, _pairs, {"tx_antennas": [4] * 4, "rx_antennas": [4] * 4, "streams": 2}),
    "three-pairs": (4, 20, lambda draws: _close_pairs(draws, 3, 2, 64),
                    {"tx_antennas": [2] * 3, "rx_antennas": [2] * 3, "streams": 2}),
    "five-pairs": (4, 20, lambda draws: _close_pairs(draws, 5, 1, 64),
                   {"tx_antennas": [1] * 5, "rx_antennas": [1] * 5}),
    "many-users": (6, 30, lambda draws: _downlink(draws, 24, 8, 100), {}),
    "active": (6, 0, lambda draws: _downlink(draws, 4, 4, 64),
               {"ris_format": 2, "amplifier_power": 1e-4, "amplifier_noise": NOISE_WATTS}),
    "star": (6, 20, lambda draws: _shadowed(draws, 64),
             {"ris_format": 2, "two_sided": 1, "link_side": [1, 1, 2, 2]}),
    "star-coupled": (6, 20, lambda draws: _shadowed(draws, 64),
                     {"ris_format": 2, "two_sided": 2, "link_side": [1, 1, 2, 2]}),
    "groups-of-4": (6, 20, lambda draws: _shadowed(draws, 64), {"ris_format": 2, "group_size": 4}),
    "fully-connected": (6, 20, lambda draws: _shadowed(draws, 36),
                        {"ris_format": 2, "group_size": 36}),
}


def draw(case: str) -> Variables:
    """The variables of the case's problem file."""
    snapshots, dbm, make, variables = CASES[case]
    draws = Draws(sum(case.encode()))
    drawn = [make(draws) for _ in range(snapshots)]
    hops = {name: np.stack([one[name] for one in drawn], axis=2) for name in drawn[0]}
    return hops | variables | {"power": 10 ** (dbm / 10 - 3), "noise": NOISE_WATTS}
