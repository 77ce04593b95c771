#!/bin/sh
# Runs a study as a job array on a real Slurm, started here as one node on loopback, and compares the merged
# rows with a local run's. Then requeues a job in the midst of a run.
# Usage: slurm.sh PATH/TO/bough. Exits with 77 (skipped) where that cannot be done.
set -eu
bough=$1
plant=$(cd "$(dirname "$0")/../../instances/lube" && pwd)/lube-6.json
PATH=$PATH:/usr/sbin
skip() { echo "skipped: $1"; exit 77; }
fail() { echo "failed: $1"; tail -n 20 "$root"/*.log "$out"/logs/task-* || true; exit 1; }

for program in slurmctld slurmd sbatch sinfo scontrol squeue; do
  command -v $program >/dev/null || skip "$program is not installed"
done
# The daemons listen on the host name's address and check no credentials, so it must be a loopback one.
host=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }')
case $address in 127.*) ;; *) skip "the host name does not lead to a loopback address" ;; esac

root=$(mktemp -d)
out="$root/it's \$(touch injected) 100%j"
daemons=
finish() {
  for daemon in $daemons; do kill "$daemon" 2>/dev/null || true; done
  wait
  rm -rf "$root"
}
trap finish EXIT
trap 'exit 1' INT TERM
cd "$root"
mkdir state spool

# Nothing may lead the clients to a site's own cluster.
for name in $(env | sed -nE 's/^((SLURM|SBATCH|SINFO|SCONTROL|SQUEUE)_[A-Z_]*)=.*/\1/p'); do unset "$name"; done
export SLURM_CONF="$root/slurm.conf"
port=$((20000 + $$ % 5000 * 2))
while grep -qsE "^ *[0-9]+: [0-9A-F]+:($(printf '%04X|%04X' $port $((port + 1)))) " /proc/net/tcp /proc/net/tcp6; do
  port=$((port + 2))
done
cat >slurm.conf <<END
ClusterName=bough
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
StateSaveLocation=$root/state
SlurmdSpoolDir=$root/spool
SlurmctldPidFile=$root/slurmctld.pid
SlurmdPidFile=$root/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
AuthInfo=cred_expire=5
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=$address CPUs=2
PartitionName=all Nodes=ALL Default=YES
END
slurmctld -D >slurmctld.log 2>&1 &
daemons=$!
slurmd -D >slurmd.log 2>&1 &
daemons="$daemons $!"
tries=0
until [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; do
  [ $((tries += 1)) -lt 100 ] || fail "Slurm did not come up"
  sleep 0.2
done

cat >'a "study".json' <<'END'
{"instances": ["*.lp"], "seeds": [0, 1],
 "configurations": [{"name": "$(touch injected)'; touch injected #"}, {"name": "left out"},
                    {"name": "random", "options": {"branching": "random"}}]}
END
printf 'Maximize\n 5 x + 4 y\nSubject To\n a: 6 x + 4 y <= 25\n b: x + 2 y <= 6\nGenerals\n x y\nEnd\n' >one.lp
sed 's/25/19/' one.lp >two.lp
hostile="\$(touch injected)'; touch injected #"
study() { "$bough" study 'a "study".json' --configuration "$hostile" --configuration random "$@"; }

study --output "$out" --slurm
[ -z "$(ls "$out/rows")" ] || fail "--slurm ran something itself"
sbatch --wait "$out/job.sh" || fail "the array failed"
study --output "$out" --merge
study --output local >/dev/null

outcomes() { sed -nE 's/.*,(optimal,[^,]*),.*,([0-9a-f]{16})(,[^,]*){9}$/\1,\2/p' "$1/runs.csv"; }
[ "$(find "$out/logs" -name 'task-*' | wc -l)" -eq 4 ] || fail "there were not four tasks"
[ "$(outcomes "$out" | wc -l)" -eq 8 ] || fail "there are not eight solved runs"
[ "$(outcomes "$out")" = "$(outcomes local)" ] || fail "the rows differ from a local run's"
[ -z "$(find . -name injected)" ] || fail "a name was run as a command"
! grep -q 'Runs are missing' "$out/report.html" || fail "the report misses runs"

# await WHAT COMMAND...
await() {
  what=$1 tries=0
  shift
  until "$@"; do
    [ $((tries += 1)) -lt 1800 ] || fail "$what"
    sleep 0.05
  done
}
is_saved() { [ -n "$(find "$out/results" -name '*.checkpoint')" ]; }
is_queued() { [ "$(squeue --noheader --format=%t)" = PD ]; }
is_gone() { [ -z "$(squeue --noheader)" ]; }
counts() { sed -nE 's/.*"(nodes|lp_iterations|objective)": ([^,]*),?$/\2/p' "$1" | head -n 3; }

out=$root/long
ln -s "$plant" plant.json
echo '{"instances": ["plant.json"], "threads": [1], "checkpoint_period": 0.1,
       "configurations": [{"name": "bough", "options": {"width": 4}}]}' >long.json
"$bough" study long.json --output "$out" --slurm
job=$(sbatch --parsable "$out/job.sh")
await "the run saved no checkpoint" is_saved
scontrol requeue "$job"
await "the job was not requeued" is_queued
[ -z "$(ls "$out/rows")" ] || fail "the run was not stopped"
"$bough" solve plant.json --width 4 --quiet --output whole.json >/dev/null
# Slurm starts it again once its credential has expired. It would refuse an earlier start.
await "the requeued job did not end" is_gone
grep -q '"resumed_after": [0-9]' "$out"/rows/*.json || fail "the run began again"
[ "$(counts whole.json | wc -l)" -eq 3 ] || fail "a result has no counts"
[ "$(counts "$out"/results/*.json)" = "$(counts whole.json)" ] || fail "the resumed run has other counts"
! is_saved || fail "a checkpoint is left"
echo "passed"
