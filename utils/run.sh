#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# utils/run.sh NAME [ARGS...]: sets up what is missing, then runs the example NAME here.

set -euo pipefail
# shellcheck source=utils/setup.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/setup.sh"

examples=()
for path in "$ris_root"/examples/ris-*; do
    [[ $path == *.h || $path == */ris-nr.cc ]] || examples+=("$(basename "$path" .cc)")
done
if [[ ${1:-} == --help || ${1:-} == -h ]]; then
    echo "usage: utils/run.sh NAME [ARGS...], where NAME is one of: ${examples[*]}"
    exit
fi
[[ ${1:-} != ris-nr ]] || ris_fail "ris-nr needs 5G-LENA; put this folder beside it, as contrib/ris of an ns-3 tree"
for example in "${examples[@]}"; do
    if [[ $example == "${1:-}" ]]; then
        ris_build "$example"
        exec "$ris_build/bin/$example" "${@:2}"
    fi
done
ris_fail "'${1:-}' is not an example; choose from: ${examples[*]}"
