# SPDX-License-Identifier: GPL-2.0-only

from typing import Any

import numpy as np
from numpy.typing import NDArray

ARGUMENTS_FILE: str
KIND_VARIABLES: list[str]
FORMAT_2_VARIABLES: list[str]
PROBLEM_VARIABLES: list[str]

def solve(
    arrays: dict[str, NDArray[Any]], options: list[tuple[str, bytes, str]],
) -> tuple[dict[str, Any], list[str]]: ...
def rates(
    arrays: dict[str, NDArray[Any]], options: list[tuple[str, bytes, str]],
) -> tuple[NDArray[np.float64], list[str]]: ...
