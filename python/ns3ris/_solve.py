# SPDX-License-Identifier: GPL-2.0-only
"""The optimizer, with no simulation."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import (VARIABLES, doubled_levels, mark_absent_channels, prefer, require_levels,
                         split, to_array, warn)


@dataclass
class Result:
    """A design, with the shapes of a design file.

    Each array has a last axis for the S snapshots if a channel has one. If none has, `objective`,
    `iterations` and `seconds` are plain numbers, and otherwise they are 1 x S.

    Attributes:
        W: The precoders in sqrt(W), T x streams, link after link.
        theta: The N complex reflection coefficients.
        rate: The rates of the K links in bit/s/Hz.
        objective: The value that was optimized; for minpower, in watts.
        iterations: The optimizer's iterations, over all starts.
        seconds: The optimizer's time.
        theta_back: What the N elements of a STAR surface let through.
        scattering: The matrices of a connected surface's groups side by side, g x N.
        capacitance: The farads of the N elements of a varactor surface.
        least_sinr, target_met: For minpower, the smallest SINR as a plain ratio, and whether it
            reaches the target. The last five are None where they do not apply.
    """

    W: NDArray[np.complex128]
    theta: NDArray[np.complex128]
    rate: NDArray[np.float64]
    objective: Any
    iterations: Any
    seconds: Any
    _objective_name: str = field(default="wsr", repr=False)
    theta_back: NDArray[np.complex128] | None = None
    scattering: NDArray[np.complex128] | None = None
    capacitance: NDArray[np.float64] | None = None
    least_sinr: Any = None
    target_met: Any = None
    _keywords: frozenset[str] = field(default=frozenset(), repr=False)


# The coefficients that a design may have beside theta, and the variable that asks for each.
FURTHER_COEFFICIENTS = {"theta_back": "two_sided", "scattering": "group_size"}


def solve(Hd: Any = None, G: Any = None, Hr: Any = None, **keywords: Any) -> Result:
    """Designs precoders and phases, as the program ris-solve does.

    The channel is Hd + Hr @ diag(theta) @ G, with R receive antennas, T transmit antennas and N
    elements. Each channel may have a third axis of snapshots. Other threads run meanwhile.

    Args:
        Hd: The direct channel, R x T. None or 0 for no direct path.
        G: From the transmitters to the elements, N x T. None, with Hr, for no surface.
        Hr: From the elements to the receivers, R x N.
        **keywords: `power` and `noise` in watts, which are required. Any other variable of a
            problem file, such as `weights`, `rx_antennas` or `streams`. Any option of ris-solve,
            such as `objective`, `method`, `bits`, `starts`, `threads`, `axes`, `input` or
            `RngRun`; its option --power is `power_limit`.

    Raises:
        ValueError: An argument is wrong. The message names it.
    """
    arrays, options = split({"Hd": Hd, "G": G, "Hr": Hr, **keywords})
    if keywords.get("input") is None:
        require_levels(keywords, "power", "noise")
        mark_absent_channels(arrays)
    elif arrays:
        options.append(prefer(arrays))
    fields, warnings = _core.solve(arrays, options)
    warn(doubled_levels(keywords) + warnings, stacklevel=2)
    result = Result(**fields)
    result._objective_name = keywords.get("objective") or result._objective_name
    result._keywords = frozenset(keywords)
    return result


def rates(Hd: Any = None, G: Any = None, Hr: Any = None, W: Any = None, theta: Any = None,
          **keywords: Any) -> NDArray[np.float64]:
    """Gives each link's rate in bit/s/Hz under a design: K values, or K x S for S snapshots.

    One design may serve all snapshots, and one snapshot may be tried with many designs.

    Args:
        Hd, G, Hr: The channels, as for solve().
        W: The precoders in sqrt(W), T x streams, link after link.
        theta: The N complex reflection coefficients, or their diagonal matrix. They are used as
            they are, whatever phases the surface allows. None for no surface.
        **keywords: `noise` in watts, which is required. Any other variable of a problem file, and
            the options that say how arrays are read, such as `axes`. If `power` is given, W is
            checked against it, under `power_limit`. Without `streams`, the links share the columns
            of W equally. `theta_back` or `scattering`, as in a Result, if the surface has them.

    Raises:
        ValueError: An argument is wrong, as when theta holds angles. The message names it.
    """
    arrays, options = split({"Hd": Hd, "G": G, "Hr": Hr, **keywords},
                            VARIABLES.union(FURTHER_COEFFICIENTS))
    require_levels(keywords, "noise")
    for name, kind in FURTHER_COEFFICIENTS.items():
        if name in arrays and kind not in arrays:
            raise ValueError(f"{name} is given without {kind}")
    mark_absent_channels(arrays)
    arrays["W"] = to_array("W", W)
    if theta is not None:
        arrays["theta"] = to_array("theta", theta)
    values, warnings = _core.rates(arrays, options)
    warn(doubled_levels(keywords) + warnings, stacklevel=2)
    return values
