# SPDX-License-Identifier: GPL-2.0-only
"""The paper's max-min baseline: BMM with each block solved as a second-order cone program.

It takes one transmitter with total power, single-antenna users and one surface. Channels are
scaled so that the power and each user's noise are 1, and rates are in nats until they are reported.
"""

import time
from pathlib import Path
from typing import Any

import numpy as np
from cvxopt import matrix, solvers
from scipy.io import loadmat

from .experiments import History

Array = Any  # a complex numpy array


def rates(heard: Array) -> Array:
    """Each user's rate in nats. `heard` is the channel times the precoder (users x streams)."""
    total = 1 + (abs(heard) ** 2).sum(axis=1)
    return -np.log1p(-abs(np.diag(heard)) ** 2 / total)


def _real(linear: Array) -> Array:
    """The real matrix that acts on (real parts, imaginary parts) as `linear` does on the vector."""
    return np.block([[linear.real, -linear.imag], [linear.imag, linear.real]])


def _best(now: Array, fixed: Array, linear: Array, balls: list[list[int]]) -> Array:
    """Returns the x that maximizes the smallest of the users' rate minorizers.

    The minorizers are tight at `now`, the current product of channel and precoder. User k's row of
    that product is fixed[k] + linear[k] @ x. Each of `balls` lists entries of x whose joint norm is
    at most 1. The cone program's variables are the real parts of x, its imaginary parts, and the
    smallest minorizer t.
    """
    size = linear.shape[2]
    lefts, rights = [], []  # for each cone: rights - lefts @ variables lies in it
    for k, rate in enumerate(rates(now)):
        # The minorizer is rate + 1 - exp(rate) * (|filter * heard - e_k|^2 + |filter|^2).
        weight = np.exp(rate / 2)
        combiner = now[k, k].conjugate() / (1 + (abs(now[k]) ** 2).sum())
        error = weight * (combiner * fixed[k] - np.eye(len(now))[k])
        room = rate + 1 - abs(weight * combiner) ** 2
        # |v|^2 <= room - t is the cone |(2 v, room - t - 1)| <= room - t + 1.
        left = np.zeros((2 + 2 * len(now), 2 * size + 1))
        left[:2, -1] = 1
        left[2:, :-1] = -2 * _real(weight * combiner * linear[k])
        lefts.append(left)
        rights.append(np.concatenate([[room + 1, room - 1], 2 * error.real, 2 * error.imag]))
    for ball in balls:
        left = np.zeros((1 + 2 * len(ball), 2 * size + 1))
        left[np.arange(1, len(left)), ball + [size + n for n in ball]] = -1
        lefts.append(left)
        rights.append(np.eye(len(left))[0])
    solution = solvers.conelp(
        matrix(-np.eye(2 * size + 1)[-1]),
        matrix(np.vstack(lefts)),
        matrix(np.concatenate(rights)),
        {"l": 0, "q": [len(right) for right in rights], "s": []},
        kktsolver="chol",
        options={"show_progress": False},
    )
    x = np.ravel(solution["x"])
    return x[:size] + 1j * x[size:-1]


def precoder_step(channel: Array, precoder: Array) -> Array:
    users = len(channel)
    linear = np.array([np.kron(row, np.eye(users)) for row in channel])
    best = _best(channel @ precoder, np.zeros((users, users)), linear, [list(range(precoder.size))])
    return best.reshape(precoder.shape) / max(1.0, float(np.linalg.norm(best)))


def phase_step(
    direct: Array, to_surface: Array, from_surface: Array, precoder: Array, theta: Array
) -> Array:
    """Solves with each coefficient relaxed to the unit disc, then projects onto the unit circle."""
    linear = from_surface[:, None, :] * (to_surface @ precoder).T
    fixed = direct @ precoder
    return np.exp(
        1j
        * np.angle(_best(fixed + linear @ theta, fixed, linear, [[n] for n in range(len(theta))]))
    )


def solve(path: Path, snapshot: int, iterations: int) -> History:
    """Solves one snapshot, starting from random phases and regularized zero-forcing.

    It stops after `iterations`, or when an iteration improves the smallest rate by a fraction of
    less than 1e-5.
    """
    data = loadmat(path)
    scale = np.sqrt(data["power"].item() / data["noise"].reshape(-1, 1))
    direct, to_surface, from_surface = (
        np.atleast_3d(data[name])[:, :, snapshot] for name in ("Hd", "G", "Hr")
    )
    direct, from_surface = scale * direct, scale * from_surface

    def channel(phases: Array) -> Array:
        return direct + (from_surface * phases) @ to_surface

    def worst(phases: Array, beams: Array) -> float:
        return float(rates(channel(phases) @ beams).min() / np.log(2))

    began = time.perf_counter()
    theta = np.exp(2j * np.pi * np.random.default_rng(snapshot).random(len(to_surface)))
    h = channel(theta)
    precoder = np.linalg.solve(h.conj().T @ h + len(h) * np.eye(h.shape[1]), h.conj().T)
    precoder /= np.linalg.norm(precoder, axis=0) * np.sqrt(len(h))
    history = History([worst(theta, precoder)], [time.perf_counter() - began])
    for _ in range(iterations):
        precoder = precoder_step(channel(theta), precoder)
        trial = phase_step(direct, to_surface, from_surface, precoder, theta)
        if worst(trial, precoder) >= worst(theta, precoder):
            theta = trial
        history.objectives.append(worst(theta, precoder))
        history.seconds.append(time.perf_counter() - began)
        if history.objectives[-1] < history.objectives[-2] * (1 + 1e-5):
            break
    return history
