#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Installs packages and builds. The other scripts source this file; it also runs by itself:
#   utils/setup.sh install PACKAGE...   installs the Debian packages that are missing
#   utils/setup.sh build [TARGET...]    builds, then prints the folder of the programs
# RIS_BUILD_DIR moves the build folder, and RIS_CMAKE_OPTIONS adds words to cmake's command line.

ris_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
if [[ -n ${RIS_BUILD_DIR:-} ]]; then
    ris_build=$(realpath -m "$RIS_BUILD_DIR")
elif [[ -w $ris_root/build || (! -e $ris_root/build && -w $ris_root) ]]; then
    ris_build=$ris_root/build
else
    ris_build=${XDG_CACHE_HOME:-$HOME/.cache}/ris/$(cksum <<<"$ris_root" | cut -d' ' -f1)
fi

ris_fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

ris_install() {
    # Elsewhere than on Debian and its relatives, cmake names what is missing.
    command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if command -v sudo >/dev/null && { sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v; }; }; then
            as_root=(sudo)
        else
            ris_fail "packages are missing; as root, run: apt-get install ${missing[*]}"
        fi
    fi
    echo "Installing ${missing[*]}" >&2
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    "${apt[@]}" update >&2 </dev/null || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null ||
        ris_fail "could not install ${missing[*]}"
}

ris_install_build_packages() {
    # ns-3's imported CMake targets name the programs of ns3, GSL, SQLite, libxml2 and Python's headers.
    ris_install g++ cmake ninja-build ns3 libns3-dev libeigen3-dev libboost-dev libhdf5-dev \
        zlib1g-dev libgsl-dev libsqlite3-dev libxml2-dev libpython3-dev
}

# Says nothing when all is up to date. The lock lets several runs start at once.
ris_build() {
    ris_install_build_packages
    mkdir -p "$ris_build" || ris_fail "cannot make $ris_build"
    (
        flock 9
        local options
        read -ra options <<<"${RIS_CMAKE_OPTIONS:-}"
        if [[ ! -f $ris_build/build.ninja || ${#options[@]} -gt 0 ]]; then
            cmake -S "$ris_root" -B "$ris_build" -G Ninja --log-level=WARNING "${options[@]}" || exit
        fi
        set -o pipefail
        ninja -C "$ris_build" -j "$(nproc)" "$@" |
            sed -uE '/^ninja: (Entering directory|no work to do)|Re-checking globbed/d'
    ) 9>"$ris_build/.lock" >&2 </dev/null || ris_fail "the build failed"
}

# Makes the Python package a part of the next build.
ris_enable_python() {
    ris_install pybind11-dev python3-dev python3-numpy
    grep -qs '^RIS_BUILD_PYTHON:BOOL=ON' "$ris_build/CMakeCache.txt" ||
        RIS_CMAKE_OPTIONS="${RIS_CMAKE_OPTIONS:-} -DRIS_BUILD_PYTHON=ON -DPython_EXECUTABLE=/usr/bin/python3"
}

if [[ ${BASH_SOURCE[0]} == "$0" ]]; then
    set -euo pipefail
    case ${1:-} in
    install) ris_install "${@:2}" ;;
    build) ris_build "${@:2}" && echo "$ris_build/bin" ;;
    *) ris_fail "usage: install PACKAGE... | build [TARGET...]" ;;
    esac
fi
