# SPDX-License-Identifier: GPL-2.0-only
"""What the Python scripts of utils/ share.

Importing a module here needs only Python's own library, except for `cluster`, `curves`, `plots`
and `runs`: import those after `environment.install`.
"""


class Mistake(Exception):
    """A user's mistake. The message is one line that names the cause."""
