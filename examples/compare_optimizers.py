# SPDX-License-Identifier: GPL-2.0-only
"""Compares an optimizer in a few lines of numpy with the module's `fast`, under packets.

    utils/python.sh examples/compare_optimizers.py [PICTURE]
"""

import sys
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import ns3ris


# [optimizer]
def align_and_zero_force(problem: ns3ris.Problem) -> tuple[NDArray[Any], NDArray[Any]]:
    """Aligns the surface with the strongest user, and serves all by regularized zero forcing."""
    best = np.argmax(np.linalg.norm(problem.Hd, axis=1))
    theta = np.exp(-1j * np.angle(problem.Hr[best] * (problem.G @ problem.Hd[best].conj())))
    channel = problem.Hd + (problem.Hr * theta) @ problem.G
    loading = np.diag(len(channel) * problem.noise / problem.power)
    beams = channel.conj().T @ np.linalg.inv(channel @ channel.conj().T + loading)
    return beams * np.sqrt(problem.power) / np.linalg.norm(beams), theta
# [end]


def main(picture: str = "compare-optimizers.png") -> None:
    sizes = [25, 100, 225, 400]
    schemes: dict[str, dict[str, Any]] = {
        "fast": {"method": "fast"},
        "align and zero-force": {"optimizer": align_and_zero_force},
        "no surface": {"method": "none"},
    }
    print("goodput in Mbit/s with", ", ".join(map(str, sizes)), "elements")
    for (label, scheme), style in zip(schemes.items(), ["o-", "s--", "^:"]):
        runs = [ns3ris.simulate("downlink", elements=size, duration=0.5, **scheme)
                for size in sizes]
        goodput = [flows["goodput_mbps"].sum() for flows in runs]
        print(f"{label:>22}", *(f"{value:6.2f}" for value in goodput))
        plt.plot(sizes, goodput, style, label=label)
    plt.xlabel("elements")
    plt.ylabel("total goodput (Mbit/s)")
    plt.legend()
    plt.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:2])
