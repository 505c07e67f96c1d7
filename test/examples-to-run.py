# SPDX-License-Identifier: GPL-2.0-only
"""The examples that ns-3's test.py runs: the command, when to run it, and when under valgrind."""

cpp_examples = [(command, "True", "False") for command in [
    "ris-first",
    "ris-downlink --duration=0.1",
    "ris-d2d --duration=0.05",
    "ris-multihop --duration=0.05",
    "ris-multicell --duration=0.05",
    "ris-city --cells=3 --duration=0.02 --traffic=both",
    "ris-kinds --duration=0.02",
    "ris-mobility --duration=0.02",
    "ris-own-optimizer --duration=0.1",
    "ris-own-estimator --duration=0.1",
    "ris-placement",
    "ris-pattern",
    "ris-level",
    "ris-wifi --duration=0.1",
    "ris-lte --duration=0.1",
    "ris-nr --duration=0.02",  # test.py leaves it out where it has not been built
]]

python_examples = []
