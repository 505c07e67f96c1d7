# SPDX-License-Identifier: GPL-2.0-only
"""Design and simulate links over reconfigurable intelligent surfaces, with ns-3's module ris.

solve     designs precoders and phases for channels in numpy arrays
rates     gives the rates that any design achieves
simulate  sends packets through a scenario, with an optimizer or an estimator of yours if you like
draw      gives a scenario's channels as a data set

A variable of a problem file, or an option of a program, is a keyword with `_` for `-`. A mistake is
a ValueError, and a doubtful guess is a RisWarning.
"""

from ._arguments import RisWarning
from ._problem import Problem
from ._simulate import draw, simulate
from ._solve import Result, rates, solve
from ._sounding import Sounding

__all__ = ["Problem", "Result", "RisWarning", "Sounding", "draw", "rates", "simulate", "solve"]
