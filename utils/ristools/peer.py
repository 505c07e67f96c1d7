# SPDX-License-Identifier: GPL-2.0-only
"""The reference optimizer for speed comparisons: scipy's L-BFGS with exact gradients.

It stands for what a researcher would write without this module.
"""

import numpy as np
from scipy.optimize import minimize

from .benchmarks import Array
from .system import System, kind_of

# A max-min objective is smoothed by log-sum-exp and solved in stages. Each stage's sharpness is one
# of these numbers divided by the current mean rate or SINR.
SHARPNESSES = (10, 60, 400, 3000)
# The initial power angle in radians (see Peer). It is near full power but below pi/2, where the
# gradient vanishes.
FIRST_ANGLE = 1.4
# L-BFGS stops when the relative improvement falls below ftol. With a larger ftol, it ends below the
# objective of the method `fast` at high SNR.
STOPPING = {"ftol": 1e-7, "gtol": 0, "maxiter": 5000, "maxfun": 10000}


def zero_forcing(system: System, channel: Array) -> Array:
    """Regularized zero-forcing toward each receiver's first antennas, with equal powers."""
    rows = channel.reshape(system.links, -1, channel.shape[1])[:, :system.streams]
    rows = rows.reshape(-1, channel.shape[1])
    blocks = [np.linalg.solve(part.conj().T @ part + len(rows) * np.eye(part.shape[1]),
                              part.conj().T)
              for part in np.split(rows, system.transmitters, axis=1)]
    free = np.vstack(blocks) * system.allowed
    free /= np.linalg.norm(free, axis=0) * np.sqrt(len(rows) / system.transmitters)
    return np.asarray(free)


class Peer:
    """Solves one snapshot as an unconstrained problem.

    The variables are the phases, an unconstrained precoder V, and a power angle a for each group of
    antennas that shares a power limit. A group's precoder is sin(a) V / |V| times the square root
    of its limit, so every point is feasible.
    """

    def __init__(self, system: System, objective: str, power: str) -> None:
        self.system = system
        self.sinr, self.minimum = kind_of(objective)
        self.groups = system.groups(power)
        self.limit = np.sqrt(system.transmitters / self.groups)
        self.elements = len(system.incident)
        # The phases are scaled so that their curvature is about that of the precoder.
        self.scale = np.sqrt(self.elements)

    def unpack(self, x: Array) -> tuple[Array, Array, Array, Array]:
        """Splits x into theta and, for each antenna group, V / |V|, |V| and the power angle."""
        free = x[self.elements:-self.groups].view(complex).reshape(self.groups, -1)
        norms = np.linalg.norm(free, axis=1, keepdims=True)
        theta = np.exp(1j * self.scale * x[:self.elements])
        return theta, free / norms, norms, x[-self.groups:, None]

    def design(self, x: Array) -> tuple[Array, Array]:
        theta, unit, _, angles = self.unpack(x)
        return (self.limit * np.sin(angles) * unit).reshape(self.system.allowed.shape), theta

    def cost(self, x: Array, sharpness: float) -> tuple[float, Array]:
        system = self.system
        theta, unit, norms, angles = self.unpack(x)
        precoders = (self.limit * np.sin(angles) * unit).reshape(system.allowed.shape)
        channel, arriving = system.channel(theta)
        values, slopes = system.values(channel @ precoders, self.sinr)
        weights, value = system.weights, system.weights @ values
        if self.minimum:
            weights = np.exp(sharpness * (values.min() - values))
            value = values.min() - np.log(weights.mean()) / sharpness
            weights /= weights.sum()
        slope = (weights[:, None, None] * slopes).reshape(len(channel), -1)
        by_theta = ((system.onward(theta).conj().T @ (slope @ precoders.conj().T))
                    * arriving.conj()).sum(axis=1)
        by_precoder = self.limit * (channel.conj().T @ slope * system.allowed).reshape(unit.shape)
        radial = (by_precoder * unit.conj()).real.sum(axis=1, keepdims=True)
        by_free = (by_precoder - radial * unit) * np.sin(angles) / norms
        gradient = np.concatenate([self.scale * (by_theta * theta.conj()).imag,
                                   by_free.ravel().view(float), (radial * np.cos(angles)).ravel()])
        return -float(value), -2 * gradient

    def start(self, random: np.random.RandomState) -> Array:
        """Random phases, and regularized zero-forcing."""
        system = self.system
        phases = 2 * np.pi * random.rand(self.elements)
        free = zero_forcing(system, system.channel(np.exp(1j * phases))[0])
        angles = np.full(self.groups, FIRST_ANGLE)
        return np.concatenate([phases / self.scale, free.ravel().view(float), angles])

    def solve(self, random: np.random.RandomState) -> tuple[Array, Array]:
        """Optimizes from one random starting point. Returns the precoders in √W, and theta."""
        x = self.start(random)
        for sharpness in SHARPNESSES if self.minimum else (0,):
            precoders, theta = self.design(x)
            received = self.system.channel(theta)[0] @ precoders
            mean = self.system.values(received, self.sinr)[0].mean()
            x = minimize(self.cost, x, args=(sharpness / mean,), jac=True, method="L-BFGS-B",
                         options=STOPPING).x
        precoders, theta = self.design(x)
        return precoders * self.system.amplitude, theta
