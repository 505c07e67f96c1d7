#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# utils/fuzz.sh [SECONDS [TARGET...]]: fuzzes the readers of model/io with libFuzzer and the
# sanitizers, for 60 seconds each by default. The targets are arrays and tables. Inputs that reach
# new code, and findings, stay in the folder fuzz of the build.

set -euo pipefail
# shellcheck source=utils/setup.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/setup.sh"

seconds=${1:-60}
[[ $seconds =~ ^[1-9][0-9]*$ ]] || ris_fail "usage: [SECONDS [arrays] [tables]]"
targets=("${@:2}")
((${#targets[@]})) || targets=(arrays tables)
for target in "${targets[@]}"; do
    [[ -f $ris_root/test/fuzz/fuzz-$target.cc ]] || ris_fail "'$target' is not arrays or tables"
done

ris_install clang libclang-rt-dev python3-scipy python3-h5py
ris_build ris
mkdir -p "$ris_build/fuzz"
cd "$ris_build/fuzz"
/usr/bin/python3 -B "$ris_root/test/fuzz/make_seeds.py" corpus

# The readers are compiled again, instrumented. The optimizer comes from the library as it is.
compile=(clang++ -std=c++17 -O1 -gline-tables-only -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS
    "-fsanitize=fuzzer,address,undefined,float-cast-overflow"
    -I "$ris_build/include" -isystem /usr/include/eigen3)
printf '%s\0' "$ris_root"/model/io/{,*/}*.cc | xargs -0 -n 1 -P "$(nproc)" "${compile[@]}" -c
for target in "${targets[@]}"; do
    "${compile[@]}" "$ris_root/test/fuzz/fuzz-$target.cc" bmm-*.o -o "fuzz-$target" \
        -L "$ris_build" -lns3-ris -lz -Wl,-rpath,"$ris_build"
    # A small sparse file may stand for a snapshot of 1 GiB, which is within the limits.
    "./fuzz-$target" "corpus/$target" -max_total_time="$seconds" -max_len=4096 -timeout=60 \
        -rss_limit_mb=8192 -artifact_prefix="$PWD/$target-" -verbosity=0 -print_funcs=0 \
        -print_final_stats=1
done
