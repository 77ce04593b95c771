#!/usr/bin/env bash
# Runs the solver's tests and a parallel search in each family under sanitizers, in a build folder of their own.
#   tools/dev/sanitize.sh address    AddressSanitizer and UBSan
#   tools/dev/sanitize.sh thread     ThreadSanitizer
set -euo pipefail
# shellcheck source=tools/dev/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

case ${1:-} in
address) flags="-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS" ;;
thread)
  flags="-fsanitize=thread"
  export TSAN_OPTIONS=suppressions=$root/tools/dev/tsan-suppressions.txt
  export BOUGH_RANDOM_MODELS=${BOUGH_RANDOM_MODELS:-12} # these run on one thread, and slowly
  ;;
*)
  sed -n '2,4s/^# //p' "$0" >&2
  exit 2
  ;;
esac

install_packages build
build "build-$1" test_solver -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="-Og -g1 $flags" -DBOUGH_WERROR=OFF
build "build-$1" bough
"$root/build-$1/tests/test_solver"
saved=$root/build-$1/checkpoint
for name in stn-ex2-profit-30 stn-kondili93-10h pipeline-ex2 blend-10-sp energy-ex3-ct11 crude-lee-2 lube-small shipping-10-rush; do
  for mode in "" --opportunistic; do
    echo "$name $mode"
    rm -f "$saved"
    "$root/build-$1/bough" solve "$root/instances/${name%%-*}/$name.json" --threads 64 --width 4 --time-limit 60 \
      --quiet $mode --checkpoint "$saved" --checkpoint-period 0.5 --output "$root/build-$1/result.json" >/dev/null
  done
done
