#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# utils/lint.sh [FILE...]: runs the linters and the type checker on these files, or on all.

set -euo pipefail
# shellcheck source=utils/setup.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/setup.sh"

# mypy only recommends typeshed's stubs, and its verdict depends on whether they are there.
ris_install git clang-format clang-tidy flake8 mypy python3-typeshed shellcheck
ris_enable_python
ris_build build.ninja
cd "$ris_root"
files=("$@")
((${#files[@]})) || mapfile -t files < <(git ls-files --cached --others --exclude-standard)

# each PATTERN COMMAND...: runs the command on the files that match.
each() {
    printf '%s\n' "${files[@]}" | { grep -E "$1" || true; } | xargs -r -d '\n' "${@:2}"
}

each '\.(cc|h)$' clang-format --dry-run --Werror
each '\.sh$|^\.ci/run$' shellcheck -x
each '\.py$' /usr/bin/python3 -m flake8
each '^(utils/|doc/tutorial/|examples/|setup).*\.py$' env MYPYPATH=python /usr/bin/python3 -m mypy
each '^python/.*/_[a-z]+\.py$' /usr/bin/python3 -m mypy
if printf '%s\n' "${files[@]}" | grep -E '^doc/|\.h$' >/dev/null; then
    utils/docs.sh >/dev/null
fi
# clang-tidy cannot compile the parts for 5G-LENA without it.
mapfile -t files < <(printf '%s\n' "${files[@]}" | grep -vE '(^|/)helper/nr/|ris-nr(-test-suite)?\.cc$')
# It needs a command for each file, and cannot read the compiler's precompiled headers. Most of its
# time goes into the headers, so a run on all files takes the library's sources together.
unity=OFF
(($#)) || unity=ON
rm -rf "$ris_build"/lint/CMakeFiles/*.dir/Unity
cmake -S . -B "$ris_build/lint" -G Ninja --log-level=WARNING -DRIS_UNITY=$unity \
    -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DRIS_BUILD_PYTHON=ON -DPython_EXECUTABLE=/usr/bin/python3 >/dev/null
if [[ $unity == ON ]]; then
    joined=("$ris_build"/lint/CMakeFiles/*.dir/Unity/*.cxx)
    mapfile -t files < <(
        printf '%s\n' "${joined[@]}" "${files[@]}" |
            grep -vxFf <(grep -ohE '(model|helper)/[a-z0-9/-]+\.cc' "${joined[@]}")
    )
fi
each '\.(cc|cxx)$' -n 1 -P "$(nproc)" clang-tidy -p "$ris_build/lint" --quiet --config-file=.clang-tidy \
    --extra-arg=-Wno-unknown-warning-option --extra-arg=-Wno-ignored-optimization-argument \
    --extra-arg=-fno-caret-diagnostics
