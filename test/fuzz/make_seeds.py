# SPDX-License-Identifier: GPL-2.0-only
"""make_seeds.py DIR: writes the fuzzers' first inputs to DIR/arrays and DIR/tables."""

import shutil
import sys
from pathlib import Path

import numpy as np
from scipy.sparse import csc_matrix

TESTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TESTS / "programs"))
from array_files import WRITERS, cell, small_problem, structs  # noqa: E402

arrays, tables = (Path(sys.argv[1], name) for name in ("arrays", "tables"))
arrays.mkdir(parents=True, exist_ok=True)
tables.mkdir(exist_ok=True)

plain = {"Hd": np.int8([[1, 2]]), "G": np.float32([[1, 2]]), "Hr": 1j, "power": 1, "noise": 1,
         "W": [[1], [0]], "theta": 1}
rich = small_problem(1) | {
    "elements": [2, 3], "D": np.eye(5, k=-3), "tx_antennas": [1, 2], "link_tx": [1, 2],
    "link_resource": [1, 2], "tx_resource": [0, 2], "constraint_forms": np.eye(2),
    "constraint_limits": 1, "constraint_tx": 2, "phase_bits": [1, 0], "phase_counts": [0, 2],
    "phase_values": [1, -1], "snapshot_weights": [1, 1], "W": np.zeros((3, 2)), "theta": np.ones(5)}
for name, write in WRITERS.items():
    if name not in ("mat73", "hdf5"):
        write(arrays / f"{name}-plain", plain)
        write(arrays / f"{name}-rich", rich)
WRITERS["mat5"](arrays / "struct", {"data": rich | {"D": csc_matrix(rich["D"])}})
row, levels = np.ones((1, 2)), {"power": 1, "noise": 1}
for name in ("mat5", "mat7"):
    WRITERS[name](arrays / f"{name}-cells", levels | {
        "Hd": cell([row, row[:, :1]] * 2, (2, 2)), "G": cell([row, row]),
        "Hr": cell([cell([1]), cell([2])]), "W": cell([row.T] * 2), "theta": np.eye(2)})
    WRITERS[name](arrays / f"{name}-structs", {"power": 1, "s": structs(
        Hd=[row, row], G_real=[row, row], G_imag=[row, row], Hr=[1, 2], noise=[1, 2])})
WRITERS["mat5"](arrays / "cascade", levels | {"G": np.arange(8.0).reshape(2, 2, 2)})
np.save(arrays / "one", row)
for path in (TESTS / "data").glob("*.mat"):
    shutil.copy(path, arrays)

clean = "row,column,phase_deg,amplitude\n1,1,-90.5,0.5\n1,2,1e1,1\n"
saved = 'Title\r\n\r\nRow;"Column";Phase (°);amplitude_db\r\n1;1;−12,5;"-1,250"\r\n1;2;3;0\r\n'
(tables / "units").write_text(
    "Row,Col,Phase shift,|S11|,x\n-,-,rad,dB,\n1,1,3 rad,-1,a\n1,2,0,0,\n")
for encoding in ("utf-8-sig", "utf-16", "utf-32-be"):
    (tables / f"clean-{encoding}").write_text(clean, encoding)
    (tables / f"saved-{encoding}").write_text(saved, encoding)
