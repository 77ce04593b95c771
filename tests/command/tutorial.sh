#!/bin/sh
# Runs the commands of docs/tutorial.md as they are typed there, in a stand-in for the checkout.
# Usage: tutorial.sh BUILD_FOLDER
set -eu
source=$(cd "$(dirname "$0")/../.." && pwd)
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
mkdir "$root/bough"
ln -s "$(cd "$1" && pwd)" "$root/bough/build"
ln -s "$source/tools" "$source/instances" "$root/bough"

block() { awk -v mark="\`\`\`$1" '$0 == "```" { on = 0 } on; $0 == mark { on = 1 }' "$source/docs/tutorial.md"; }
block cpp | grep -vxFf "$source/tools/examples/earliest_window.cpp" && { echo "failed: not in the example"; exit 1; }
block sh >"$root/commands.sh"
(cd "$root/bough" && sh -ex ../commands.sh)

report=$root/my-rule/comparison
grep -q 'earliest-window' "$report/runs.csv"
if grep -E 'class="alert"' "$report/report.html"; then exit 1; fi
grep -q 'Against reliability' "$report/report.html"
echo "passed"
