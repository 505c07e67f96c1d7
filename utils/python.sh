#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# utils/python.sh SCRIPT [ARGS...]: sets up what is missing, then runs Python with the package ns3ris.

set -euo pipefail
# shellcheck source=utils/setup.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/setup.sh"

ris_install python3-scipy python3-matplotlib
ris_enable_python
ris_build ris-python
PYTHONPATH=$ris_build/python${PYTHONPATH:+:$PYTHONPATH} exec /usr/bin/python3 "$@"
