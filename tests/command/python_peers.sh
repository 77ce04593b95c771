#!/usr/bin/env bash
# A study with the real highspy, pyscipopt and ortools, which are installed into the build folder. Skipped without PyPI.
#   tests/command/python_peers.sh BOUGH
set -euo pipefail
# shellcheck source=tools/dev/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../tools/dev/setup.sh"

install_python_packages || exit 77
python=$root/build/python/bin/python
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp "$1" "$folder/bough" # it needs nothing from the checkout
cd "$folder"

# The optimum is 101/3, at x = 2, y = 4/3 and z = 500: off any decimal grid, and with a large column that has no bound.
cat >mixed.lp <<'END'
Maximize
 gain: 8 x + 2 y + 0.01 z + 10
Subject To
 room: 3 x + 3 y <= 10
 link: z - 250 x <= 0
Bounds
 x <= 2
Generals
 x
End
END
cat >study.json <<'END'
{"instances": [{"file": "mixed.lp", "optimum": 33.666667}], "seeds": [1], "time_limit": 20, "configurations": [
  {"name": "highs", "peer": "highs"}, {"name": "scip", "peer": "scip"}, {"name": "cp-sat", "peer": "cp-sat"}]}
END
PATH=$folder BOUGH_PYTHON=$python ./bough study study.json --output out

"$python" - <<'END'
import csv, signal, subprocess, sys

rows = list(csv.DictReader(open("out/runs.csv")))
assert len(rows) == 3, rows
for row in rows:
    assert row["status"] == "optimal" and row["version"].startswith(row["configuration"] + " "), row
    assert all(abs(float(row[key]) - 101 / 3) < 0.01 for key in ("objective", "bound")), row
    assert row["first_solution_seconds"] and (row["nodes"] or row["configuration"] == "cp-sat"), row
    assert float(row["seconds"]) < float(row["process_seconds"]), row

# This is how a race ends.
words = [sys.executable, "out/models/peer_driver.py", "pyscipopt", "mixed.lp", "--stop-after=1e-5"]
assert subprocess.run(words, timeout=60).returncode == -signal.SIGALRM
END
