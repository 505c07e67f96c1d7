# SPDX-License-Identifier: GPL-2.0-only
"""make_seeds.py DIR: writes the fuzzers' first inputs to DIR/arrays and DIR/tables."""

import shutil
import sys
from pathlib import Path

import numpy as np
from scipy.sparse import csc_matrix

TESTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TESTS / "programs"))
from array_files import WRITERS, small_problem  # noqa: E402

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
    if name != "mat73":
        write(arrays / f"{name}-plain", plain)
        write(arrays / f"{name}-rich", rich)
WRITERS["mat5"](arrays / "struct", {"data": rich | {"D": csc_matrix(rich["D"])}})
for path in (TESTS / "data").glob("*.mat"):
    shutil.copy(path, arrays)

clean = "row,column,phase_deg,amplitude\n1,1,-90.5,0.5\n1,2,1e1,1\n"
saved = 'Title\r\n\r\nRow;"Column";Phase (°);amplitude_db\r\n1;1;−12,5;"-1,250"\r\n1;2;3;0\r\n'
for encoding in ("utf-8-sig", "utf-16", "utf-32-be"):
    (tables / f"clean-{encoding}").write_text(clean, encoding)
    (tables / f"saved-{encoding}").write_text(saved, encoding)
