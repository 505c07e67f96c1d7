#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# utils/test-in-tree.sh [FOLDER]: builds the module as contrib/ris of Debian's ns-3 source, in the
# debug profile, and runs ./test.py there. FOLDER keeps the tree for the next time.

set -euo pipefail
# shellcheck source=utils/setup.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/setup.sh"

ris_install_build_packages
ris_install dpkg-dev python3 rsync
if (($#)); then
    work=$(realpath -m "$1")
    mkdir -p "$work"
else
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    chmod a+rx "$work"
fi
tree=$work/ns-3

# The machine's own list of package sources stays as it is: apt gets a private one for source packages.
fetch_tree() {
    local own=$work/apt list
    mkdir -p "$own/parts" "$own/lists/partial"
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ ! -f $list ]] ||
            sed -E 's/^Types:.*/Types: deb-src/; /^deb-src /d; s/^deb /deb-src /' "$list" >"$own/parts/${list##*/}"
    done
    local options=(-qq -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$own/parts"
        -o "Dir::State::Lists=$own/lists" -o "Dir::Cache=$own")
    apt-get "${options[@]}" update || true
    (cd "$own" && apt-get "${options[@]}" source ns3) || ris_fail "could not fetch Debian's source package ns3"
    mv "$own"/ns3-*/ns-3.*/ "$tree"
    rm -rf "$own"
}

[[ -d $tree ]] || fetch_tree
mkdir -p "$tree/contrib/ris"
rsync -a --delete --exclude=/.git --exclude=/build "$ris_root/" "$tree/contrib/ris/"

# ./ns3 refuses to run as root.
as_user=()
if ((EUID == 0)); then
    chown -R nobody "$tree"
    as_user=(setpriv --reuid=nobody --regid=nogroup --clear-groups env "HOME=$tree" USER=nobody PATH=/usr/bin:/bin)
fi
cd "$tree"
"${as_user[@]}" /usr/bin/python3 ./ns3 configure -G Ninja --build-profile=debug --enable-examples --enable-tests \
    --enable-modules=ris --filter-module-examples-and-tests=ris --disable-gtk --disable-python
# ./ns3 build would leave one core idle.
"${as_user[@]}" cmake --build cmake-cache -j "$(nproc)"
"${as_user[@]}" /usr/bin/python3 ./ns3 run --no-build ris-downlink
"${as_user[@]}" /usr/bin/python3 ./test.py --no-build
