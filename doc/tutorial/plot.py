# SPDX-License-Identifier: GPL-2.0-only
"""Draws sweep.csv as sweep.png."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np

rows: Any = np.genfromtxt("sweep.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
sizes = np.unique(rows["elements"])
for method, style in [("fast", "o-"), ("random", "s--"), ("none", "^:")]:
    own = rows[rows["method"] == method]
    means = [own["goodput_mbps"][own["elements"] == size].mean() for size in sizes]
    plt.plot(sizes, means, style, label=method)
plt.xlabel("elements")
plt.ylabel("goodput (Mbit/s)")
plt.legend()
plt.savefig("sweep.png")
