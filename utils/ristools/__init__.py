# SPDX-License-Identifier: GPL-2.0-only
"""Code shared by the Python scripts in utils/.

`environment`, `files`, `sweep` and `worker` need only the standard library. The other modules need
third-party packages, so import them after `environment.install`.
"""


class Mistake(Exception):
    """An error in the user's input. The message is one line that names the cause."""
