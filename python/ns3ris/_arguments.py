# SPDX-License-Identifier: GPL-2.0-only
"""Turns Python's arguments into the variables of a problem file and the options of a program."""

import numbers
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import ARGUMENTS_FILE, FORMAT_2_VARIABLES, PROBLEM_VARIABLES

Arrays = dict[str, NDArray[Any]]
Option = tuple[str, bytes, str]  # the program's name for it, its value, and the keyword

VARIABLES = frozenset(PROBLEM_VARIABLES)
CHANNELS = ("Hd", "G", "Hr")
ABSENT = np.zeros((0, 0))  # as MATLAB's []
_SYNONYMS = {"seed": "RngRun", "weight": "weights", "sigma2": "noise", "N0": "noise", "P": "power"}


class RisWarning(UserWarning):
    """The module has had to guess, or cannot do all that it was asked."""


class ArgumentTypeError(TypeError, ValueError):
    """An argument has a wrong type. It is a ValueError too, as every other mistake is."""


def warn(messages: Iterable[str], stacklevel: int) -> None:
    """Issues warnings. `stacklevel` counts from the caller, as that of warnings.warn does."""
    for message in messages:
        warnings.warn(message, RisWarning, stacklevel + 1)


def to_array(name: str, value: Any) -> NDArray[Any]:
    """The value as an array of numbers, without a copy if it is one."""
    array = value
    if type(value) is not np.ndarray:
        if isinstance(value, Mapping):
            raise ArgumentTypeError(f"{name} must be an array of numbers; pass a mapping with **")
        if name == "power" and isinstance(value, str):
            raise ArgumentTypeError("power is in watts; the option --power is power_limit")
        if isinstance(value, np.ma.MaskedArray) and value.mask.any():
            raise ValueError(f"{name} has masked entries")
        try:
            array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        except (TypeError, ValueError, RuntimeError) as error:
            raise ArgumentTypeError(f"{name} is not an array of numbers: {error}") from error
    if array.dtype.kind not in "biufc":
        held = f"an array of {array.dtype}" if array is value else type(value).__name__
        raise ArgumentTypeError(f"{name} must be an array of numbers, not {held}")
    return array  # type: ignore[no-any-return]


def _text(keyword: str, value: Any, separator: str = ",") -> str:
    if isinstance(value, np.ndarray):
        value = value.item() if value.ndim == 0 else value.ravel().tolist()
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, Mapping) and keyword in ("variables", "axes"):
        mark = ":" if keyword == "axes" else "="
        return ",".join(f"{name}{mark}{_text(keyword, own or '', '/')}"
                        for name, own in value.items())
    if isinstance(value, (list, tuple, set, range)):
        return separator.join(_text(keyword, item) for item in value)
    raise ArgumentTypeError(
        f"{keyword} must be text, a number or a list of them, not {type(value).__name__}")


def to_option(keyword: str, value: Any) -> Option:
    text = _text(keyword, value)
    if "\0" in keyword + text or "=" in keyword:
        raise ValueError(f"{keyword!r}={text!r} cannot be an option")
    # The names of ns-3's attributes keep their underscores.
    name = keyword if "::" in keyword else keyword.replace("_", "-")
    return "power" if keyword == "power_limit" else name, os.fsencode(text), keyword


def split(keywords: Mapping[str, Any],
          variables: frozenset[str] = VARIABLES) -> tuple[Arrays, list[Option]]:
    """The keywords that are `variables` as arrays, and the others as options. None is absent."""
    arrays = {}
    options = []
    for keyword, value in keywords.items():
        if value is None or keyword.startswith("__"):  # scipy's loadmat adds __header__ and more
            continue
        if keyword in _SYNONYMS:
            raise ValueError(f"{keyword} is called {_SYNONYMS[keyword]} here")
        if keyword in variables:
            arrays[keyword] = to_array(keyword, value)
        else:
            options.append(to_option(keyword, value))
    if "cascade" in arrays and ("G" in arrays or "Hr" in arrays):
        raise ValueError("give either cascade, or G and Hr")
    if not arrays.keys().isdisjoint(FORMAT_2_VARIABLES):  # unlike a file's, these are always meant
        arrays.setdefault("ris_format", np.array(2))
    return arrays, options


def prefer(arrays: Arrays) -> Option:
    """The option with which these arrays take the place of a file's variables."""
    varying = {f"snapshot_{name}": "" for name in arrays if f"snapshot_{name}" in VARIABLES}
    return to_option("variables", varying | {name: f"{ARGUMENTS_FILE}.{name}" for name in arrays})


def require_levels(keywords: Mapping[str, Any], *names: str) -> None:
    for name in names:
        if keywords.get(name) is None and keywords.get(f"{name}_dbm") is None:
            raise ValueError(f"{name} is missing; give {name} in watts, or {name}_dbm")


def doubled_levels(keywords: Mapping[str, Any]) -> list[str]:
    """A warning for each power that is given both in watts and in dBm."""
    return [f"{name}_dbm takes the place of {name}; give only one" for name in ("power", "noise")
            if keywords.get(name) is not None and keywords.get(f"{name}_dbm") is not None]


def mark_absent_channels(arrays: Arrays) -> None:
    """Says that the channels which were not given do not exist."""
    for name in ("Hd",) if "cascade" in arrays else CHANNELS:
        arrays.setdefault(name, ABSENT)
