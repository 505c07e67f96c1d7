# SPDX-License-Identifier: GPL-2.0-only
"""Measures what a call of ns3ris.solve costs beyond the optimizer, in the paper's setting.

    utils/python.sh examples/time_solve.py
"""

import time

import numpy as np

import ns3ris

SNAPSHOTS = 1000

data = ns3ris.draw("downlink", SNAPSHOTS)
ratios = []
own = []
for s in range(SNAPSHOTS):
    hops = [np.ascontiguousarray(data[name][..., s]) for name in ("Hd", "G", "Hr")]
    began = time.perf_counter()
    result = ns3ris.solve(*hops, power=data.power, noise=data.noise)
    ratios.append((time.perf_counter() - began) / result.seconds)
    own.append(result.seconds)
print(f"optimizer: {1e3 * np.median(own):.3f} ms")
print(f"call / optimizer: {np.median(ratios):.2f}")
