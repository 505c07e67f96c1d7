# SPDX-License-Identifier: GPL-2.0-only
"""Writes files atomically, and CSV files that are safe to open in a spreadsheet."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)


def write_whole(path: Path, content: bytes) -> None:
    """Replaces the file in one step, so that a reader never sees a part of it."""
    temporary = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        temporary.write_bytes(content)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def number(text: str) -> float | None:
    """The value of a plain decimal number, or None for any other text."""
    return float(text) if NUMBER.fullmatch(text) else None


def cell(value: object) -> str:
    """A CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe."""
    text = str(value)
    if number(text) is None:
        # Where cells are split at semicolons or tabs, a formula could also start after those.
        text = re.sub(r"""(^|[;\t\r\n])(?=[\s"]*[-+=@])""", r"\1'", text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = (",".join(map(cell, row)) + "\n" for row in (header, *rows))
    write_whole(path, "".join(lines).encode(errors="replace"))
