"""Runs a peer of a study through its Python package. bough holds this text, and writes it into the study's folder.

The output is the solver's own log, followed by lines that start with "Driver"; peers.cpp reads both. A process
imports one package only, since their libraries clash. Without a model it just tries the import.
"""

import argparse
import ctypes
import importlib
import os
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

# CP-SAT has only integers, so it counts a continuous column in steps. A step is as large as the tolerance with which
# bough checks a row. On a coarser grid an equation such as x - y = 1/3 has no solution, and CP-SAT gives up at once.
STEPS_PER_UNIT = 1e6
# How far CP-SAT may relax a row: more than half a step, so that such an equation can be met. The rest of the tolerance
# is left for the rounding of the coefficients.
ROW_PRECISION = 8e-7
# A column without a bound gets this one. With the default of 1e7 steps, it could not exceed 10.
MOST_STEPS = 1e12
# The bits for a row's sum. With the default of 53, such wide columns leave too few for the coefficients.
ACTIVITY_BITS = 60
# HiGHS's default. With its own, 1e-4, CP-SAT would stop early where the optimum is near 0.
ABSOLUTE_GAP = 1e-6

Lines = dict[str, object]


# The settings of these two are those that peers.cpp gives to the programs.
def run_highs(highspy: ModuleType, call: argparse.Namespace) -> Lines:
    highs = highspy.Highs()
    highs.setOptionValue("time_limit", call.time_limit)
    highs.setOptionValue("mip_rel_gap", call.gap)
    highs.setOptionValue("threads", call.threads)
    highs.setOptionValue("parallel", "on" if call.threads > 1 else "off")
    highs.setOptionValue("random_seed", call.seed)
    if highs.readModel(call.model) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {call.model}")
    highs.run()
    return {}


def run_scip(pyscipopt: ModuleType, call: argparse.Namespace) -> Lines:
    scip = pyscipopt.Model()
    scip.printVersion()
    scip.setParam("limits/time", call.time_limit)
    scip.setParam("limits/gap", call.gap)
    scip.setParam("randomization/randomseedshift", call.seed)
    scip.readProblem(call.model)
    scip.optimize()
    return {}


def run_cp_sat(helper: ModuleType, call: argparse.Namespace) -> Lines:
    model = helper.ModelBuilderHelper()
    if not model.import_from_mps_file(call.model):
        sys.exit(f"OR-Tools cannot read {call.model}")
    solver = helper.ModelSolverHelper("sat")
    solver.enable_output(True)
    solver.set_time_limit_in_seconds(call.time_limit)
    solver.set_solver_specific_parameters(
        f"num_workers:{call.threads} random_seed:{call.seed} relative_gap_limit:{call.gap} "
        f"absolute_gap_limit:{ABSOLUTE_GAP} mip_var_scaling:{STEPS_PER_UNIT} mip_max_bound:{MOST_STEPS} "
        f"mip_wanted_precision:{ROW_PRECISION} mip_max_activity_exponent:{ACTIVITY_BITS}"
    )
    solver.solve(model)
    lines: Lines = {"version": sys.modules["ortools"].__version__, "status": solver.status().name}
    if solver.has_solution():
        lines |= {"objective": solver.objective_value(), "bound": solver.best_objective_bound()}
        values = enumerate(solver.variable_values().tolist())
        Path(call.solution).write_text("".join(f"{model.var_name(j)} {value!r}\n" for j, value in values))
    return lines


# By package: the module to import, and what runs it.
SOLVERS: dict[str, tuple[str, Callable[[ModuleType, argparse.Namespace], Lines]]] = {
    "highspy": ("highspy", run_highs),
    "pyscipopt": ("pyscipopt", run_scip),
    "ortools": ("ortools.linear_solver.python.model_builder_helper", run_cp_sat),
}


def read_call() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package", choices=SOLVERS)
    parser.add_argument("model", nargs="?", help="an MPS file")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=600.0)
    parser.add_argument("--gap", type=float, default=1e-4)
    parser.add_argument("--stop-after", type=float, default=0.0, help="seconds from the import's end to SIGALRM")
    parser.add_argument("--solution", default=os.devnull, help="the file for CP-SAT's solution")
    return parser.parse_args()


def main() -> None:
    call = read_call()
    # NumPy would start threads that spin beside the solver's.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    module_name, run = SOLVERS[call.package]
    module = importlib.import_module(module_name)
    if call.model is None:
        return

    # Without a handler the signal ends the process at once, whatever the solver is doing.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
    began, cpu_began = time.perf_counter(), time.process_time()
    signal.setitimer(signal.ITIMER_REAL, call.stop_after)
    lines = run(module, call)
    signal.setitimer(signal.ITIMER_REAL, 0)
    lines |= {"seconds": time.perf_counter() - began, "processor seconds": time.process_time() - cpu_began}

    ctypes.CDLL(None).fflush(None)  # or our lines could land within one of the solver's
    print()
    for label, value in lines.items():
        print(f"Driver {label}: {value}")


if __name__ == "__main__":
    main()
