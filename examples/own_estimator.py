# SPDX-License-Identifier: GPL-2.0-only
"""Compares an estimator in numpy with the module's least squares, under weak pilots.

    utils/python.sh examples/own_estimator.py
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import ns3ris


# [estimator]
def on_off(sounding: ns3ris.Sounding) -> tuple[NDArray[Any], NDArray[Any]]:
    """Measures the direct path with all groups off, and then switches them on one by one."""
    direct = sounding.observe(np.zeros(sounding.groups))
    cascade = sounding.observe(np.eye(sounding.groups)) - direct
    return direct[:, :, 0], cascade
# [end]


def main() -> None:
    setting: dict[str, Any] = {"elements": 256, "group": 16, "pilot_power": 0, "duration": 0.5}
    for name, flows in (("on and off", ns3ris.simulate(estimator=on_off, **setting)),
                        ("ls", ns3ris.simulate(csi="ls", **setting))):
        print(f"{name}: {flows['goodput_mbps'].sum():.2f} Mbit/s")


if __name__ == "__main__":
    main()
