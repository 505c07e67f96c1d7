#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Sets up what is missing, builds, and runs the tests.
#   utils/test.sh [CTEST-OPTIONS...]
#   utils/test.sh --checked [CTEST-OPTIONS...]    with checks of indices and shapes
#   utils/test.sh --sanitize [CTEST-OPTIONS...]   with those checks, under ASan and UBSan
#   utils/test.sh --in-tree [FOLDER]              in Debian's ns-3 source tree

set -euo pipefail
# shellcheck source=utils/setup.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/setup.sh"

case ${1:-} in
--help | -h)
    sed -n '4,8s/^# //p' "${BASH_SOURCE[0]}"
    exit
    ;;
--in-tree)
    exec "$ris_root/utils/test-in-tree.sh" "${@:2}"
    ;;
--checked | --sanitize)
    kind=${1#--}
    shift
    ris_build=$ris_build/$kind
    export RIS_BUILD_DIR=$ris_build RIS_CMAKE_OPTIONS="${RIS_CMAKE_OPTIONS:-} -DRIS_${kind^^}=ON"
    ;;
esac

ris_install python3-pytest python3-numpy python3-scipy python3-h5py python3-distributed \
    python3-tqdm python3-matplotlib python3-psutil python3-cvxopt chromium dpkg-dev file git time tshark \
    python3-pip python3-setuptools python3-wheel octave
ris_enable_python
ris_build
ctest --test-dir "$ris_build" --output-on-failure --no-tests=error -j "$(nproc)" "$@"
