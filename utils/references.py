#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Draws the manual's plots of the model against others' link budgets and measurements."""

import subprocess
from pathlib import Path
from typing import Any

from ristools import environment


def read(source: Any) -> Any:
    import numpy

    return numpy.genfromtxt(source, delimiter=",", names=True, dtype=None, encoding="utf-8")


def modelled(program: str, *arguments: str) -> Any:
    command = [str(environment.build(program) / program), *arguments]
    return read(subprocess.check_output(command, text=True).splitlines())


def placement(theirs: Any, path: Path) -> None:
    from ristools import plots

    ours = modelled("ris-placement")
    figure = plots.new_figure()
    axes = figure.subplots()
    for index, (column, label) in enumerate(
        [("irs_los", "with the direct path"), ("only_irs", "surface alone")]
    ):
        style = plots.curve_style(index)
        axes.plot(ours["irs_x"], ours[column], label=f"ris, {label}", **style | {"marker": ""})
        axes.plot(
            theirs["irs_x"], theirs[column], label=f"ns3irs, {label}", **style | {"linestyle": ""}
        )
        print(f"{column}: at most {abs(ours[column] - theirs[column]).max():.3f} dB apart")
    axes.set(xlabel=plots.column_label("irs_x"), ylabel="received power (dBm)")
    axes.legend()
    plots.save(figure, path)


def pattern(theirs: Any, path: Path) -> None:
    import numpy
    from ristools import plots

    ours = {(target, angle): gain for target, angle, gain in modelled("ris-pattern")}
    targets = numpy.unique(theirs["target_deg"])
    figure = plots.new_figure(10, 7)
    grid = figure.subplots(3, 4, sharex=True, sharey=True).ravel()
    correlations, offsets = [], []
    for axes, target in zip(grid, targets):
        rows = theirs[theirs["target_deg"] == target]
        gains = numpy.array([ours[target, angle] for angle in rows["rx_deg"]])
        correlations.append(numpy.corrcoef(10 ** (gains / 20), 10 ** (rows["s21_db"] / 20))[0, 1])
        offsets.append(gains.max() - rows["s21_db"].max())
        for index, (values, label) in enumerate([(gains, "ris"), (rows["s21_db"], "OpenRIS")]):
            axes.plot(
                rows["rx_deg"],
                values - values.max(),
                label=label,
                **plots.curve_style(index) | {"marker": ""},
            )
        axes.set(ylim=(-40, 3), xticks=range(0, 181, 45))
        axes.set_title(f"target {target:.0f}°, r = {correlations[-1]:.2f}", fontsize="medium")
    grid[-1].axis("off")
    grid[-1].legend(*grid[0].get_legend_handles_labels(), loc="center")
    figure.supxlabel("receiver's angle (degrees)")
    figure.supylabel("transmission below each curve's peak (dB)")
    plots.save(figure, path)
    print(
        f"mean correlation {numpy.mean(correlations):.3f}; modelled less measured peaks: "
        f"{numpy.mean(offsets):.1f} dB ({min(offsets):.1f} to {max(offsets):.1f})"
    )


def level(theirs: Any, path: Path) -> None:
    import numpy
    from ristools import plots

    options = ["reflector", "distance1", "angle1", "distance2", "angle2"]
    ours = numpy.array([
        modelled("ris-level", *(f"--{name}={value}" for name, value in zip(options, row)))["s21_db"]
        for row in theirs
    ])
    figure = plots.new_figure(5.5, 5)
    axes = figure.subplots()
    span = numpy.array([theirs["s21_db"].min() - 3, theirs["s21_db"].max() + 3])
    axes.fill_between(span, span - 2, span + 2, color="0.9", label="within 2 dB")
    axes.plot(span, span, color="0.5", linewidth=0.8)
    for index, reflector in enumerate(["surface", "plate"]):
        rows = theirs["reflector"] == reflector
        axes.plot(theirs["s21_db"][rows], ours[rows], label=reflector,
                  **plots.curve_style(index) | {"linestyle": ""})
        errors = ours[rows] - theirs["s21_db"][rows]
        print(f"{reflector}: modelled less measured from {errors.min():.2f} to"
              f" {errors.max():.2f} dB, {errors.mean():.2f} on average")
    axes.set(xlabel="measured transmission (dB)", ylabel="modelled transmission (dB)", xlim=span,
             aspect="equal")
    axes.legend()
    plots.save(figure, path)


PLOTS = {"ns3irs-placement.csv": placement, "openris-tx120.csv": pattern,
         "bochum-levels.csv": level}


def main() -> int:
    parser = environment.Parser(description=__doc__)
    parser.add_argument(
        "references",
        type=Path,
        metavar="DIR",
        help="holds " + ", ".join(PLOTS),
    )
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    arguments = parser.parse_args()
    environment.install("python3-matplotlib")
    tables = {name: read(arguments.references / name) for name in PLOTS}
    arguments.out.mkdir(parents=True, exist_ok=True)
    for name, draw in PLOTS.items():
        draw(tables[name], arguments.out / f"{draw.__name__}.png")
    return 0


if __name__ == "__main__":
    environment.run_script(main)
