#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# utils/docs.sh [FOLDER]: builds the manual as FOLDER/index.html, by default in the build folder, and
# the API reference as FOLDER/api/index.html. It first brings the page of attributes up to date.

set -euo pipefail
# shellcheck source=utils/setup.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/setup.sh"

[[ ${1:-} != -* ]] || ris_fail "usage: utils/docs.sh [FOLDER]"
html=$(realpath -m "${1:-$ris_build/html}")
ris_install python3-sphinx doxygen libjs-mathjax
ris_build ris-print-attributes
cd "$ris_root"

page=doc/source/ris-attributes.rst
attributes=$("$ris_build/bin/ris-print-attributes")
[[ $attributes == "$(cat "$page")" ]] || echo "$attributes" >"$page"

# With a local MathJax, the formulas show without a network.
mathjax=/usr/share/javascript/mathjax
offline=()
if [[ -d $mathjax ]]; then
    mkdir -p "$html/_static"
    ln -sfn "$mathjax" "$html/_static/mathjax"
    offline=(-D "mathjax_path=mathjax/MathJax.js?config=TeX-AMS_HTML")
fi
/usr/bin/python3 -B -m sphinx -q -W -E "${offline[@]}" -d "$ris_build/doctrees" doc/source "$html"
cp "$html/ris.html" "$html/index.html"
headers=$(grep -oE '(model|helper)/\S+\.h$' CMakeLists.txt | tr '\n' ' ')
printf '%s\n' "@INCLUDE = doc/Doxyfile" "INPUT = doc/ris.h doc/ris-main-page.dox $headers" \
    "OUTPUT_DIRECTORY = \"$html\"" "HTML_OUTPUT = api" | doxygen -
echo "$html/index.html"
