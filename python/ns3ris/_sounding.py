# SPDX-License-Identifier: GPL-2.0-only
"""Lets a Python function estimate the channel of a simulation from pilots."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import ArgumentTypeError, to_array
from ._program import Connection


def _load(connection: Connection, name: str) -> dict[str, NDArray[Any]]:
    with np.load(connection.folder / name, allow_pickle=False) as file:
        return {key: array.reshape(array.shape[:2]) for key, array in file.items()}


def _finite(name: str, value: Any, shape: tuple[int, ...]) -> NDArray[Any]:
    array = to_array(name, value)
    if array.shape != shape or not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite numbers of the shape {shape}, not {array.shape}")
    return array


class Sounding:
    """One period's chance to learn the channel, which has R receive and T transmit antennas.

    Attributes:
        groups: The number of coefficients of a pattern, one for each group of elements.
        grids: The rows and columns of groups of each surface. Groups count row after row.
        pattern: The pattern that the surfaces had before this sounding.
        noise: The variance of the noise on a pilot, as R x T.
        patterns_left: How many more patterns fit into the period.
        shown: The patterns that the surfaces showed for the last observe(): the nearest that their
            elements can take.
        time: The simulated time in seconds.
    """

    def __init__(self, connection: Connection, words: list[str]) -> None:
        given = _load(connection, "sounding.npz")
        self.pattern = given["pattern"].ravel()
        self.groups = self.pattern.size
        self.grids = [(int(rows), int(columns)) for rows, columns in given["grids"].real]
        self.noise = given["noise"].real
        self.shown: NDArray[Any] = np.zeros((self.groups, 0), complex)
        self._connection: Connection | None = connection
        self._note(words)

    def _note(self, words: list[str]) -> None:
        self.time, self.patterns_left = float(words[0]), int(words[1])

    def observe(self, patterns: ArrayLike) -> NDArray[Any]:
        """Sends pilots under each of P patterns, while the simulation goes on.

        Args:
            patterns: groups x P coefficients. A zero switches a group off.

        Returns:
            R x T x P: the channel under each pattern, plus noise.
        """
        if self._connection is None:
            raise ValueError("this sounding is over; use the one that the estimator is called with")
        array = to_array("patterns", patterns)
        array = array[:, None] if array.ndim == 1 else array
        if array.ndim != 2 or len(array) != self.groups or not array.size:
            raise ValueError(f"patterns must be columns of {self.groups} rows, one for each group, "
                             f"not of the shape {array.shape}")
        np.savez(self._connection.folder / "answer.npz", patterns=array.astype(complex))
        self._connection.answer()
        kind, *words = self._connection.receive()
        if kind != "pilots":
            raise RuntimeError("an array has changed its size during a sounding")
        self._note(words)
        pilots = _load(self._connection, "pilots.npz")
        self.shown = pilots["shown"]
        return pilots["received"].reshape((*self.noise.shape, -1), order="F")


Estimator = Callable[[Sounding], Any]


class EstimatorHandler:
    """Passes each of a program's soundings to a Python function, and its estimate back."""

    def __init__(self, estimator: Estimator) -> None:
        self.estimator = estimator
        self.was_called = False

    def __call__(self, connection: Connection, words: list[str]) -> None:
        self.was_called = True
        sounding = Sounding(connection, words)
        shape, groups = sounding.noise.shape, sounding.groups
        estimate = self.estimator(sounding)
        sounding._connection = None
        if not isinstance(estimate, (tuple, list)) or len(estimate) not in (2, 3):
            raise ArgumentTypeError("estimator must return Hd, cascade and perhaps the error's "
                                    f"variance, not {type(estimate).__name__}")
        direct = _finite("the estimator's Hd", estimate[0], shape)
        cascade = _finite("the estimator's cascade", estimate[1], (*shape, groups))
        errors = to_array("the estimator's variance", estimate[2] if len(estimate) > 2 else 0)
        errors = _finite("the estimator's variance",
                         np.full(shape, errors) if errors.ndim == 0 else errors, shape)
        coefficients = np.concatenate([direct[:, :, None], cascade], axis=2)
        np.savez(connection.folder / "answer.npz",
                 coefficients=coefficients.reshape((direct.size, -1), order="F").astype(complex),
                 errors=errors.real.reshape((-1, 1), order="F").astype(float))
