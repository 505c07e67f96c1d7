#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# utils/test.sh [CTEST-OPTIONS...]: sets up what is missing, builds, and runs the tests.

set -euo pipefail
# shellcheck source=utils/setup.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/setup.sh"

ris_install python3-pytest python3-numpy python3-scipy python3-h5py python3-distributed \
    python3-tqdm python3-matplotlib python3-psutil time
ris_build
ctest --test-dir "$ris_build" --output-on-failure --no-tests=error -j "$(nproc)" "$@"
