# SPDX-License-Identifier: GPL-2.0-only
"""The reference optimizer (see `peer`) for active, STAR and group-connected surfaces.

It maximizes the weighted sum rate of one transmitter and receivers with one antenna. Names that
begin with by_ are derivatives of that rate in nats: by a complex variable's conjugate, or half the
derivative by a real one.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy.optimize import minimize

from .benchmarks import Array
from .peer import STOPPING, Peer, zero_forcing
from .surfaces import ActiveSystem, ConnectedSystem, StarSystem
from .system import System

# Factors on the scales of the surface's variables, tuned for the peer's least time.
ACTIVE_SCALE = 4.0
STAR_PHASE_SCALE = 2.5
STAR_SPLIT_SCALE = 1.75
CONNECTED_SCALE = 3.0
# A connected surface gets a new anchor after this many iterations. Tuned likewise.
ANCHOR_ITERATIONS = 40


class SurfacePeer(ABC):
    """Solves one snapshot as an unconstrained problem.

    The variables are an unconstrained precoder V, and then those of the surface. The precoder is
    V / |V|. The power angle of `Peer` is left out, since full power is best here.
    """

    def __init__(self, system: System) -> None:
        self.system = system
        self.elements = len(system.incident)
        self.first = 2 * system.allowed.size  # the index of the surface's first variable
        self.weights = system.weights[:, None]

    @abstractmethod
    def draw(self, random: np.random.RandomState) -> Array:
        """The variables of a random surface."""

    @abstractmethod
    def theta(self, surface: Array, precoders: Array) -> Array:
        """The coefficients that the surface's variables stand for, as `System.judge` takes them."""

    @abstractmethod
    def rate(self, surface: Array, precoders: Array) -> tuple[float, Array, Array]:
        """The weighted sum rate, by_surface and by_precoder."""

    def channel(self, surface: Array) -> Array:
        """The channel at the start, relative to the noise."""
        antennas, links = self.system.allowed.shape
        even = np.eye(antennas, links) / np.sqrt(min(antennas, links))
        return self.system.received(np.eye(antennas), self.theta(surface, even))

    def sum_rate(self, received: Array) -> tuple[float, Array]:
        """The weighted sum rate, and by_received."""
        values, slopes = self.system.values(received, False)
        return float(self.system.weights @ values), self.weights * slopes[:, 0]

    def unpack(self, x: Array) -> tuple[Array, Array, float]:
        """Splits x into the surface's variables, V / |V| and |V|."""
        free = x[:self.first]
        norm = float(free @ free) ** 0.5
        return x[self.first:], (free / norm).view(complex).reshape(self.system.allowed.shape), norm

    def cost(self, x: Array) -> tuple[float, Array]:
        surface, precoders, norm = self.unpack(x)
        value, by_surface, by_precoder = self.rate(surface, precoders)
        radial = float(np.vdot(precoders, by_precoder).real)
        by_free = (by_precoder - radial * precoders) / norm
        return -value, -2 * np.concatenate([by_free.ravel().view(float), by_surface])

    def start(self, random: np.random.RandomState) -> Array:
        """A random surface, and regularized zero-forcing."""
        surface = self.draw(random)
        free = zero_forcing(self.system, self.channel(surface))
        return np.concatenate([free.ravel().view(float), surface])

    def descend(self, x: Array) -> Array:
        return np.asarray(minimize(self.cost, x, jac=True, method="L-BFGS-B", options=STOPPING).x)

    def solve(self, random: np.random.RandomState) -> tuple[Array, Array]:
        """Optimizes from one random starting point. Returns the precoders in √W, and theta."""
        surface, precoders, _ = self.unpack(self.descend(self.start(random)))
        return precoders * self.system.amplitude, self.theta(surface, precoders)


class ActivePeer(SurfacePeer):
    """The surface is any complex vector z, scaled onto the amplifiers' budget."""

    system: ActiveSystem

    def draw(self, random: np.random.RandomState) -> Array:
        # Only the direction of z counts, so its first length sets the scale of the variables.
        z = np.exp(2j * np.pi * random.rand(self.elements)) / np.sqrt(self.elements)
        return np.asarray(z.view(float) / ACTIVE_SCALE)

    def amplify(self, surface: Array, precoders: Array) -> tuple[Array, float, Array, Array]:
        """Theta, theta / z, the streams at each element, and the power that enters each."""
        z = surface.view(complex)
        arriving = self.system.incident @ precoders
        entering = (arriving * arriving.conj()).real.sum(axis=1) + self.system.own_noise
        gain = float(self.system.budget / np.vdot(z, entering * z).real) ** 0.5
        return gain * z, gain, arriving, entering

    def theta(self, surface: Array, precoders: Array) -> Array:
        return self.amplify(surface, precoders)[0]

    def rate(self, surface: Array, precoders: Array) -> tuple[float, Array, Array]:
        system = self.system
        theta, gain, arriving, entering = self.amplify(surface, precoders)
        squares = (theta * theta.conj()).real
        whitening = (1 + system.leaked @ squares)[:, None] ** -0.5
        channel = (system.direct + (system.outgoing * theta) @ system.incident) * whitening
        received = channel @ precoders
        value, slope = self.sum_rate(received)
        noise_cost = ((slope * received.conj()).real * whitening**2).sum(axis=1)
        by_theta = (((slope * whitening) @ arriving.conj().T * system.outgoing.conj()).sum(axis=0)
                    - noise_cost @ system.leaked * theta)
        # What a unit of the budget is worth: a larger load shrinks all of theta.
        price = np.vdot(theta, by_theta).real / system.budget
        by_z = gain * (by_theta - price * entering * theta)
        by_precoder = (channel.conj().T @ slope
                       - price * (system.incident.conj().T * squares) @ arriving)
        return value, by_z.view(float), by_precoder


class StarPeer(SurfacePeer):
    """An element reflects cos(a) exp(jp) and passes sin(a) exp(jq). If coupled, q is p + π/2."""

    system: StarSystem

    def __init__(self, system: StarSystem) -> None:
        super().__init__(system)
        phases = [STAR_PHASE_SCALE] * (1 if system.coupled else 2)
        self.scales = np.sqrt(self.elements) * np.array([STAR_SPLIT_SCALE, *phases])[:, None]
        self.sides = np.eye(2, dtype=complex)[:, system.rows]  # sums the links of each side

    def draw(self, random: np.random.RandomState) -> Array:
        angles = 2 * np.pi * random.rand(len(self.scales), self.elements)
        angles[0] = np.pi / 4  # an even split
        return np.asarray((angles / self.scales).ravel())

    def split(self, surface: Array) -> tuple[Array, Array]:
        """Theta, and its derivative by a."""
        turns = np.exp(1j * self.scales * surface.reshape(-1, self.elements))
        cos, sin, front = turns[0].real, turns[0].imag, turns[1]
        back = 1j * front if self.system.coupled else turns[2]
        return np.array([cos * front, sin * back]), np.array([-sin * front, cos * back])

    def theta(self, surface: Array, precoders: Array) -> Array:
        return self.split(surface)[0]

    def rate(self, surface: Array, precoders: Array) -> tuple[float, Array, Array]:
        system = self.system
        theta, turned = self.split(surface)
        channel = system.direct + (system.outgoing * theta[system.rows]) @ system.incident
        value, slope = self.sum_rate(channel @ precoders)
        # The conjugate of by_theta.
        pull = self.sides @ (slope.conj() @ precoders.T @ system.incident.T * system.outgoing)
        by_split, by_phase = (pull * turned).real, -(pull * theta).imag
        by_phases = [by_phase[0] + by_phase[1]] if system.coupled else by_phase
        by_angles = np.array([by_split[0] + by_split[1], *by_phases])
        return value, (self.scales * by_angles).ravel(), channel.conj().T @ slope


class ConnectedPeer(SurfacePeer):
    """A group scatters by U (I - jB) (I + jB)⁻¹ Uᵀ, which is U (2 (I + jB)⁻¹ - I) Uᵀ.

    The variables are the upper triangle of the real symmetric B, which starts at 0. U is a unitary
    anchor, at first random. It is folded into the hops, so a gradient costs one batched solve.
    """

    system: ConnectedSystem

    def __init__(self, system: ConnectedSystem) -> None:
        super().__init__(system)
        size = system.size
        rows, columns = np.triu_indices(size)
        self.upper, self.lower = rows * size + columns, columns * size + rows
        self.variable = np.empty((size, size), dtype=int)  # of each entry of B
        self.variable[rows, columns] = self.variable[columns, rows] = np.arange(len(rows))
        # A variable off the diagonal moves two entries, so it is scaled to move B as far.
        self.scales = (CONNECTED_SCALE * np.sqrt(self.elements / size)
                       * np.where(rows == columns, 1, np.sqrt(0.5)))
        self.folding = self.scales * np.where(rows == columns, 1, 2)
        self.identity = np.eye(size)

    def draw(self, random: np.random.RandomState) -> Array:
        system = self.system
        gaussian = random.randn(system.blocks, system.size, system.size, 2) @ [1, 1j]
        unitary, triangle = np.linalg.qr(gaussian)
        self.set_anchor(unitary * np.sign(triangle.diagonal(axis1=1, axis2=2).real)[:, None])
        return np.zeros(system.blocks * len(self.upper))

    def set_anchor(self, anchor: Array) -> None:
        system = self.system
        self.anchor = anchor
        # Uᵀ G beside Uᵀ Hrᵀ, for each group.
        hops = np.hstack([system.incident, system.outgoing.T])
        self.hops = self.anchor.swapaxes(1, 2) @ hops.reshape(system.blocks, system.size, -1)
        incident, outgoing = np.hsplit(self.hops.reshape(hops.shape), [len(system.allowed)])
        self.fixed, self.outgoing = system.direct - outgoing.T @ incident, 2 * outgoing.T

    def descend(self, x: Array) -> Array:
        """The gradient fades as B grows, so now and then the anchor moves to where B is 0 again."""
        for _ in range(int(STOPPING["maxiter"]) // ANCHOR_ITERATIONS):
            result = minimize(self.cost, x, jac=True, method="L-BFGS-B",
                              options=STOPPING | {"maxiter": ANCHOR_ITERATIONS})
            x = result.x
            if result.nit < ANCHOR_ITERATIONS:
                break
            values, vectors = np.linalg.eigh(self.denominator(x[self.first:]).imag)
            self.set_anchor(self.anchor @ (vectors * np.exp(-1j * np.arctan(values))[:, None]))
            x[self.first:] = 0
        return x

    def denominator(self, surface: Array) -> Array:
        """I + jB, for each group."""
        triangles = 1j * self.scales * surface.reshape(self.system.blocks, -1)
        return np.asarray(self.identity + triangles.take(self.variable, axis=1))

    def theta(self, surface: Array, precoders: Array) -> Array:
        cayley = 2 * np.linalg.inv(self.denominator(surface)) - self.identity
        return np.asarray(self.anchor @ cayley @ self.anchor.swapaxes(1, 2))

    def rate(self, surface: Array, precoders: Array) -> tuple[float, Array, Array]:
        solved = np.linalg.solve(self.denominator(surface), self.hops)
        arriving, leaving = solved[..., :len(precoders)], solved[..., len(precoders):]
        channel = self.fixed + self.outgoing @ arriving.reshape(self.elements, -1)
        value, slope = self.sum_rate(channel @ precoders)
        # The channel changes by -2j leavingᵀ dB arriving.
        pulled = leaving.reshape(self.elements, -1) @ (slope.conj() @ precoders.T)
        pull = (pulled.reshape(arriving.shape) @ arriving.swapaxes(1, 2)).imag
        pull = pull.reshape(len(pull), -1)
        both = pull.take(self.upper, axis=1) + pull.take(self.lower, axis=1)
        return value, (self.folding * both).ravel(), channel.conj().T @ slope


def peer_of(system: System, objective: str, power: str) -> Peer | SurfacePeer:
    """The reference optimizer for the system's kind of surface."""
    if not isinstance(system, (ActiveSystem, StarSystem, ConnectedSystem)):
        return Peer(system, objective, power)
    if (objective, power) != ("wsr", "total"):
        raise ValueError("for this surface, the peer has only the objective wsr with total power")
    if isinstance(system, ActiveSystem):
        return ActivePeer(system)
    return StarPeer(system) if isinstance(system, StarSystem) else ConnectedPeer(system)
