# SPDX-License-Identifier: GPL-2.0-only
"""A sweep file: which program to run, over which options and seeds, and what to plot."""

import difflib
import itertools
import math
import re
import tomllib
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import Mistake

MOST_RUNS = 100_000
COMBINATIONS = ("mean", "sum", "min", "max")


@dataclass
class Plot:
    x: str
    y: str
    # Result columns whose values each get their own curve. Swept options always do.
    curves: list[str] = field(default_factory=list)
    # How the rows of one run are combined: one of COMBINATIONS, or empty to choose by the column.
    rows: str = ""
    xlabel: str = ""
    ylabel: str = ""
    title: str = ""


@dataclass
class Sweep:
    path: Path
    program: str
    seeds: list[int]
    options: dict[str, list[str]]  # each value as the program gets it
    inputs: dict[str, list[str]]  # paths as the sweep file spells them
    table: str
    timeout: float | None
    plots: list[Plot]

    @property
    def grid(self) -> dict[str, list[str]]:
        return self.inputs | self.options

    @property
    def swept(self) -> list[str]:
        return [name for name, values in self.grid.items() if len(values) > 1]

    def points(self) -> Iterator[dict[str, str]]:
        for values in itertools.product(*self.grid.values()):
            yield dict(zip(self.grid, values))

    def key(self, option: str) -> str:
        return f"{'inputs' if option in self.inputs else 'options'}.{option}"

    def mistake(self, key: str, cause: str) -> Mistake:
        return Mistake(f"{self.path}: {key}: {cause}")


def not_among(word: str, known: Collection[str]) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    advice = f"did you mean {close[0]}?" if close else "choose from " + ", ".join(known)
    return f"{word!r} is unknown; {advice}"


def _require(holds: object, key: str, cause: str) -> None:
    if not holds:
        raise Mistake(f"{key}: {cause}")


def _check_keys(table: object, known: Collection[str], key: str) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise Mistake(f"{key}: it must be a table")
    for name in table:
        _require(name in known, f"{key}.{name}".lstrip("."), not_among(name, known))
    return table


def _values(key: str, given: object) -> list[str]:
    values = given if isinstance(given, list) else [given]
    _require(values, key, "the list is empty")
    for value in values:
        _require(isinstance(value, (str, int, float)), key,
                 "a value must be a number, text, true or false")
        _require("\0" not in str(value), key, "a value must not hold a NUL character")
    texts = [str(value).lower() if isinstance(value, bool) else str(value) for value in values]
    _require(len(set(texts)) == len(set(values)) == len(values), key, "a value is listed twice")
    return texts


def _grid(data: dict[str, Any], section: str) -> dict[str, list[str]]:
    table = data.get(section, {})
    _require(isinstance(table, dict), section, f"it must be a table, as [{section}]")
    for name in table:
        _require(re.fullmatch(r"[A-Za-z][\w:<>,-]*", name, re.ASCII), f"{section}.{name}",
                 "it is not an option's name; leave out the dashes before it")
        _require(name != "RngRun", f"{section}.{name}", "the key `seeds` sets it")
    return {name: _values(f"{section}.{name}", given) for name, given in table.items()}


def _seeds(given: object) -> list[int]:
    cause = f"it must be a count from 1 to {MOST_RUNS}, or a list of different values for RngRun"
    if isinstance(given, list):
        _require(given and all(type(seed) is int and 0 <= seed < 2**64 for seed in given)
                 and len(set(given)) == len(given), "seeds", cause)
        return given
    if type(given) is not int or not 1 <= given <= MOST_RUNS:
        raise Mistake(f"seeds: {cause}")
    return list(range(1, given + 1))


def _plot(given: object, key: str) -> Plot:
    table = dict(_check_keys(given, Plot.__dataclass_fields__, key))
    curves = table.pop("curves", [])
    curves = curves if isinstance(curves, list) else [curves]
    _require(all(isinstance(name, str) for name in curves), f"{key}.curves", "it must be names")
    for name, value in table.items():
        _require(isinstance(value, str), f"{key}.{name}", "it must be text")
    for name in ("x", "y"):
        _require(name in table, f"{key}.{name}", "it is missing")
    plot = Plot(curves=curves, **table)
    _require(plot.rows in ("", *COMBINATIONS), f"{key}.rows", not_among(plot.rows, COMBINATIONS))
    return plot


def _check_files(sweep: Sweep) -> None:
    for name, values in sweep.grid.items():
        for value in values:
            try:
                exists = (sweep.path.parent / value).is_file()
            except OSError:
                exists = False
            if name in sweep.inputs:
                _require(name not in sweep.options, f"inputs.{name}", "it is under [options] too")
                _require(exists, f"inputs.{name}", f"there is no file {value!r}")
            else:
                _require(not (exists and re.search("[./]", value)), f"options.{name}",
                         f"{value!r} is a file; put the key under [inputs], so that it is sent")


def _sweep(path: Path, data: dict[str, Any]) -> Sweep:
    _check_keys(data, ("program", "seeds", "options", "inputs", "table", "timeout", "plot"), "")
    program, table, timeout = data.get("program"), data.get("table", ""), data.get("timeout")
    _require(isinstance(program, str) and re.fullmatch(r"ris-[a-z0-9-]+", program), "program",
             'it must be the name of an example, as "ris-downlink"')
    _require(isinstance(table, str) and re.fullmatch(r"([\w-]+\.csv)?", table), "table",
             'it must be the name of a file that the program writes, as "sinr.csv"')
    _require(timeout is None or (type(timeout) in (int, float) and 0 < timeout < 1e6), "timeout",
             "it must be a number of seconds, above 0 and below a million")
    plots = data.get("plot", [])
    _require(isinstance(plots, list), "plot", "write each as [[plot]]")
    sweep = Sweep(path, str(program), _seeds(data.get("seeds", 1)), _grid(data, "options"),
                  _grid(data, "inputs"), table, timeout,
                  [_plot(plot, f"plot[{i}]") for i, plot in enumerate(plots, 1)])
    runs = math.prod(map(len, sweep.grid.values())) * len(sweep.seeds)
    _require(runs <= MOST_RUNS, "options", f"{runs} runs are over the limit of {MOST_RUNS}")
    _check_files(sweep)
    return sweep


def read(path: Path) -> Sweep:
    """Reads a sweep file. If it is invalid, raises a Mistake that names the file and the key."""
    try:
        content = path.read_bytes()
        wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
        text = content.decode("utf-16" if wide else "utf-8-sig")
        return _sweep(path, tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().split("\n")[-1]
        raise Mistake(f"{path}: {line.strip()[:60]!r}: {error}") from None
    except UnicodeError:
        raise Mistake(f"{path}: it is not text in UTF-8") from None
    except OSError as error:
        raise Mistake(f"{path}: {error.strerror}") from None
    except Mistake as error:
        raise Mistake(f"{path}: {error}") from None
