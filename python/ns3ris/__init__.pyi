# SPDX-License-Identifier: GPL-2.0-only
# The commonest keywords by name, for editors and type checkers. `**keywords` takes all others.

from collections.abc import Mapping
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import RisWarning as RisWarning
from ._problem import Problem as Problem
from ._simulate import Optimizer
from ._solve import Result as Result
from ._sounding import Estimator
from ._sounding import Sounding as Sounding

def solve(
    Hd: ArrayLike | None = ..., G: ArrayLike | None = ..., Hr: ArrayLike | None = ..., *,
    power: ArrayLike = ..., noise: ArrayLike = ..., weights: ArrayLike = ...,
    rx_antennas: ArrayLike = ..., tx_antennas: ArrayLike = ..., streams: ArrayLike = ...,
    objective: str = ..., method: str = ..., power_limit: str = ..., bits: int = ...,
    starts: int = ..., iterations: int = ..., tolerance: float = ..., threads: int = ...,
    csi: str = ..., group: int = ..., target_sinr: float = ..., efficiency: float = ...,
    static_power: float = ..., element_power: float = ...,
    amplifier_power: ArrayLike = ..., amplifier_noise: ArrayLike = ...,
    two_sided: ArrayLike = ..., link_side: ArrayLike = ..., group_size: ArrayLike = ...,
    RngRun: int = ..., axes: str | Mapping[str, str] = ..., **keywords: Any,
) -> Result: ...
def rates(
    Hd: ArrayLike | None = ..., G: ArrayLike | None = ..., Hr: ArrayLike | None = ...,
    W: ArrayLike = ..., theta: ArrayLike | None = ..., *,
    theta_back: ArrayLike | None = ..., scattering: ArrayLike | None = ...,
    noise: ArrayLike = ..., power: ArrayLike = ..., power_limit: str = ...,
    rx_antennas: ArrayLike = ..., tx_antennas: ArrayLike = ..., streams: ArrayLike = ...,
    axes: str | Mapping[str, str] = ..., **keywords: Any,
) -> NDArray[np.float64]: ...
def simulate(
    scenario: str | PathLike[str] = ..., *, optimizer: Optimizer | None = ...,
    estimator: Estimator | None = ..., csi: str = ..., group: int = ..., pilot_power: float = ...,
    channels: str | PathLike[str] | Mapping[str, Any] = ..., duration: float = ...,
    users: int = ..., objective: str = ..., method: str = ..., RngRun: int = ...,
    out: str | PathLike[str] = ..., **keywords: Any,
) -> dict[str, NDArray[Any]]: ...
def draw(
    scenario: str | PathLike[str] = ..., draws: int = ..., *, users: int = ...,
    antennas: int = ..., elements: int = ..., RngRun: int = ..., **keywords: Any,
) -> Problem: ...
