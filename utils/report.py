#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Turns the folder that a run wrote with --out into one self-contained HTML page."""

from pathlib import Path

from ristools import Mistake, environment
from ristools.files import write_whole


def main() -> int:
    parser = environment.Parser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="the page (default: DIR/report.html)"
    )
    parser.add_argument("--title", help="the page's title (default: the folder's name)")
    arguments = parser.parse_args()
    if not (arguments.folder / "flows.csv").is_file():
        raise Mistake(f"{arguments.folder}: no flows.csv there; make it with a scenario's --out")
    environment.install("python3-matplotlib")

    from ristools import page

    path = arguments.out or arguments.folder / "report.html"
    text = page.render(arguments.folder, arguments.title or arguments.folder.resolve().name)
    write_whole(path, text.encode(errors="replace"))
    print(path)
    return 0


if __name__ == "__main__":
    environment.run_script(main)
