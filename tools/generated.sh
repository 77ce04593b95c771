#!/usr/bin/env bash
# Runs a study on generated plants of all families, and fails if any two runs disagree.
#   tools/generated.sh differential FOLDER [SEEDS [PEER]]   tight against one peer on paper, on small plants
#   tools/generated.sh fresh FOLDER [SEEDS]                 the race against all peers, on plants of the usual size
#   tools/generated.sh tight FOLDER [SEEDS]                 the same race, with the peers on tight too
#   tools/generated.sh rules FOLDER [SEEDS]                 each family's rule against reliability, on larger plants
#   tools/generated.sh techniques FOLDER [SEEDS]            one technique off at a time, on those
#   tools/generated.sh threads FOLDER [SEEDS]               three widths on 1 and 2 threads, on plants with longer trees
#   tools/generated.sh large FOLDER [SEEDS]                 bough alone for 20 s, on large plants
#   tools/generated.sh primal FOLDER [SEEDS]                the primal integral over 60 s against all peers on tight, on those
#   tools/generated.sh huge FOLDER [SEEDS]                  bough alone for 10 s, on plants of three times those sizes
# Each shape below is drawn with SEEDS seeds, from FIRST_SEED on. BOUGH names the program, if not build/bough.
# TIME_LIMIT replaces the limit. THREADS (default 2) and PEERS (default "highs scip cbc cp-sat") are those of the races.
set -euo pipefail

kind=${1:-} folder=${2:-} limit=60
bough=${BOUGH:-$(dirname "$0")/../build/bough}
case ${folder:+$kind} in
differential)
  seeds=${3:-42}
  shapes=(
    "stn --products 2 --stages 2 --equipment 3 --time_points 5"
    "stn --products 2 --stages 3 --equipment 3 --time_points 6"
    "pipeline --products 3 --depots 2 --slugs 2 --old_slugs 3 --segment 30 --production 2"
    "pipeline --products 3 --depots 2 --slugs 3 --old_slugs 3 --segment 60 --production 1"
    "blend --orders 4 --products 2 --components 3 --spare_tanks 1 --slots 3"
    "blend --orders 4 --products 2 --components 3 --spare_tanks 1 --slots 3 --simultaneous 1 --blenders 1"
    "energy --products 2 --storages 2 --due_times 3 --stage_hours 8"
    "energy --products 2 --storages 2 --due_times 2 --stage_hours 4 --continuous 1"
    "crude --vessels 2 --storage_tanks 2 --units 1 --spare_tanks 1 --event_points 3"
    "lube --products 2 --units 2 --spare_events 1"
    "lube --products 2 --units 3"
    "shipping --orders 4 --products 2 --tanks 3 --runs 2"
  )
  settings='"configurations": [{"name": "bough"}, {"name": "peer", "peer": "'${4:-highs}'"}]'
  jobs=$(nproc)
  ;;
fresh | tight)
  seeds=${3:-5} threads=${THREADS:-2} form=paper peers=''
  if [[ $kind == tight ]]; then form=tight; fi
  shapes=(stn pipeline blend energy crude lube shipping)
  for peer in ${PEERS:-highs scip cbc cp-sat}; do
    peers+=', {"name": "'$peer'", "peer": "'$peer'", "options": {"formulation": "'$form'"}}'
  done
  settings='"threads": ['$threads'], "race": true,
    "configurations": [{"name": "bough", "options": {"comparisons": "off"}}'$peers']'
  jobs=$(($(nproc) > threads ? $(nproc) / threads : 1))
  ;;
rules | techniques)
  shapes=(
    stn
    "pipeline --depots 4 --slugs 6 --segment 40 --peaks 2"
    "blend --orders 14 --spare_runs 1 --slots 5"
    "energy --continuous 1 --due_times 3"
    "crude --vessels 4 --event_points 5"
    lube
    "shipping --orders 16 --tanks 7 --runs 6"
  )
  add() { # NAME OPTIONS [FURTHER KEYS]
    list+=${list:+, }'{"name": "'$1'", "options": {"comparisons": "off"'${2:+, $2}'}'${3:+, $3}'}'
  }
  list='' jobs=$(nproc) limit=10
  if [[ $kind == rules ]]; then
    seeds=${3:-24} orders='0, 1, 2'
    add reliability '"branching": "reliability"'
    for pair in stn:task-start pipeline:slug-product blend:run-to-slot energy:energy crude:crude-charges \
      lube:lube-modes shipping:shipping; do
      add "${pair#*:}" '"branching": "'"${pair#*:}"'"' '"families": ["'"${pair%:*}"'"]'
    done
  else
    seeds=${3:-6} orders=0
    add default
    for name in nogoods lazy_rows small_lps keep_weights early_cutoff reduced_cost_fixing free_rounding probing; do
      add "no $name" '"tuning": ["'$name'=off"]'
    done
    for name in presolve cuts heuristics; do add "no $name" '"'$name'": "off"'; done
  fi
  settings='"seeds": ['$orders'], "configurations": ['$list']'
  ;;
threads)
  seeds=${3:-6} jobs=1 list=''
  shapes=(
    "stn --products 3 --stages 3 --equipment 5 --time_points 9"
    "pipeline --depots 5 --slugs 9 --segment 40 --peaks 3"
    "blend --orders 18 --spare_runs 2 --slots 6"
    "energy --products 5 --machines 3 --storages 4 --due_times 7"
    "crude --vessels 5 --event_points 7"
    "lube --products 6"
  )
  for width in 1 2 4; do
    list+=${list:+, }'{"name": "width '$width'", "options": {"comparisons": "off", "width": '$width'}}'
  done
  settings='"threads": [1, 2], "configurations": ['$list']'
  ;;
large | primal | huge)
  seeds=${3:-3} k=1 peers='' limit=20
  if [[ $kind == huge ]]; then k=3 limit=10; fi
  shapes=(
    "stn --products $((8 * k)) --stages 3 --equipment $((10 * k)) --time_points $((14 * k))"
    "pipeline --products $((6 * k)) --depots $((6 * k)) --slugs $((20 * k)) --old_slugs $((6 * k)) --segment 60 --peaks $((8 * k)) --production $((10 * k))"
    "blend --orders $((70 * k)) --products $((5 * k)) --components $((9 * k)) --blenders $((3 * k)) --spare_tanks $((6 * k)) --spare_runs $((6 * k)) --slots $((14 * k))"
    "energy --products $((8 * k)) --machines $((5 * k)) --storages $((8 * k)) --due_times $((14 * k))"
    "crude --vessels $((12 * k)) --storage_tanks $((12 * k)) --units $((4 * k)) --spare_tanks $((4 * k)) --event_points $((16 * k))"
    "lube --products $((16 * k))"
    "shipping --orders $((150 * k)) --products $((8 * k)) --tanks $((14 * k)) --runs $((40 * k))"
  )
  if [[ $kind == primal ]]; then
    seeds=${3:-1} limit=60
    for peer in highs scip cbc; do
      peers+=', {"name": "'$peer'", "peer": "'$peer'", "options": {"formulation": "tight"}}'
    done
  fi
  settings='"threads": [2], "configurations": [{"name": "bough", "options": {"comparisons": "off"}}'$peers']'
  jobs=1
  ;;
*)
  sed -n '2,13s/^# //p' "$0" >&2
  exit 2
  ;;
esac

mkdir -p "$folder/plants"
first=${FIRST_SEED:-1001}
for shape in "${!shapes[@]}"; do
  read -ra words <<<"${shapes[shape]}"
  for ((k = 0; k < seeds; ++k)); do
    seed=$((first + shape * 1000 + k))
    "$bough" generate "${words[@]}" --seed "$seed" --output "$folder/plants/${words[0]}-$seed.json"
  done
done
echo "{\"title\": \"Generated plants: $kind\", \"instances\": [\"plants/*.json\"], \"time_limit\": ${TIME_LIMIT:-$limit},
  $settings}" >"$folder/study.json"
"$bough" study "$folder/study.json" --output "$folder" --jobs "$jobs" | tee "$folder/summary.txt"
# CP-SAT, and on a large model any peer, may stay far past the limit, which counts as a run without a schedule.
failed=',(crashed|killed),'
if [[ $kind == primal ]]; then failed=',crashed,|,bough,.*,killed,'; fi
failures=$(grep -E "$failed" "$folder/runs.csv" | grep -v ',cp-sat,.*,killed,' || true)
if [[ -n $failures ]] || grep -q -i disagree "$folder/summary.txt"; then exit 1; fi
