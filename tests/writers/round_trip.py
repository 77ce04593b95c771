"""Seeded random models with awkward names, written by a real modelling tool and solved by bough.

The optimum is known by enumeration. The tool's own solution must pass `bough check`, and SCIP must read bough's.
Usage: round_trip.py BOUGH TOOL MODELS
"""

import contextlib
import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
import warnings
from dataclasses import dataclass, field

PLAIN = ["x", "flow_1", "Tank.A", "y(1,2)", "crew_06:00", "e1", "E", "caf\u00e9", "a#b", "p%", "q'", "inflow", "nano"]
KEYWORDS = ["gen", "bin", "end", "st", "free", "bounds", "max", "integer", "sos", "semi", "RHS", "S1", "MARKER", "obj"]
# A file with one of these may be refused, but not misread.
AMBIGUOUS = ["10_t", "2x", "7", "1e5", "inf", "End", "Binaries", "a*b", "2*x", "$cash", "x,", "*a", ".5z"]


@dataclass
class Column:
    name: str
    lower: int
    upper: int
    cost: float
    semi: bool = False

    def values(self):
        return sorted({*range(self.lower, self.upper + 1), *([0] if self.semi else [])})


@dataclass
class Model:
    """All columns are whole, so that enumeration gives the optimum."""

    maximise: bool
    columns: list
    rows: list = field(default_factory=list)  # name, coefficients, relation, side, indicator or None
    sets: list = field(default_factory=list)  # order, members

    def holds(self, x):
        for _, terms, relation, side, indicator in self.rows:
            total = sum(a * x[j] for j, a in terms.items())
            met = {"<=": total <= side, ">=": total >= side, "==": total == side}[relation]
            if not met and (indicator is None or x[indicator] == 1):
                return False
        for order, members in self.sets:
            used = [k for k, j in enumerate(members) if x[j] != 0]
            if used and used[-1] - used[0] >= order:
                return False
        return True

    def optimum(self):
        points = itertools.product(*(column.values() for column in self.columns))
        values = [sum(c.cost * v for c, v in zip(self.columns, x, strict=True)) for x in points if self.holds(x)]
        return (max if self.maximise else min)(values, default=None)


def draw(seed, features):
    rng = random.Random(seed)
    names = rng.sample(PLAIN + KEYWORDS, 9)
    if seed % 4 == 0:
        names[0] = rng.choice(AMBIGUOUS)
    columns = []
    for name in names[: rng.randint(2, 5)]:
        lower, upper = rng.choice([(0, 1), (0, 1), (0, 3), (-2, 1), (-3, -1), (2, 4)])
        semi = "semi" in features and lower > 0 and rng.random() < 0.7
        columns.append(Column(name, lower, upper, rng.choice([1, -1, 2.5, -0.125, 7, -12]), semi))
    model = Model(rng.random() < 0.5, columns)
    point = [rng.choice(column.values()) for column in columns]
    binaries = [j for j, column in enumerate(columns) if (column.lower, column.upper) == (0, 1)]
    for name in names[5 : 5 + rng.randint(1, 4)]:
        terms = {j: rng.choice([1, -1, 2, -0.5, 3]) for j in rng.sample(range(len(columns)), 2)}
        relation = rng.choice(["<=", "<=", ">=", ">=", "=="])
        side = sum(a * point[j] for j, a in terms.items()) + {"<=": 0.5, ">=": -1.5, "==": 0}[relation]
        conditional = "indicator" in features and binaries and relation != "==" and rng.random() < 0.4
        model.rows.append((name, terms, relation, side, rng.choice(binaries) if conditional else None))
    if "sos" in features and rng.random() < 0.4:
        members = [j for j, column in enumerate(columns) if column.lower == 0]
        rng.shuffle(members)
        if len(members) > 1:
            model.sets.append((rng.choice([1, 2]), members))
    return model


def compare(body, relation, side):
    return body <= side if relation == "<=" else body >= side if relation == ">=" else body == side


def with_pulp(model):
    import pulp

    problem = pulp.LpProblem("m", pulp.LpMaximize if model.maximise else pulp.LpMinimize)
    x = [pulp.LpVariable(c.name, c.lower, c.upper, "Integer") for c in model.columns]
    problem += pulp.lpSum(c.cost * v for c, v in zip(model.columns, x, strict=True))
    for name, terms, relation, side, _ in model.rows:
        problem += compare(pulp.lpSum(a * x[j] for j, a in terms.items()), relation, side), name
    problem.writeMPS("m.mps")
    for order, members in model.sets:
        (problem.sos1 if order == 1 else problem.sos2)["s"] = {x[j]: k + 1 for k, j in enumerate(members)}
    problem.writeLP("m.lp")
    return ["m.lp"] if model.sets else ["m.lp", "m.mps"]


def with_pyomo(model):
    import pyomo.environ as pyo

    m = pyo.ConcreteModel()
    x = [pyo.Var(domain=pyo.Integers, bounds=(c.lower, c.upper)) for c in model.columns]
    for column, variable in zip(model.columns, x, strict=True):
        m.add_component(column.name, variable)
    total = sum(c.cost * v for c, v in zip(model.columns, x, strict=True))
    m.goal = pyo.Objective(expr=total, sense=pyo.maximize if model.maximise else pyo.minimize)
    for name, terms, relation, side, _ in model.rows:
        m.add_component(name, pyo.Constraint(expr=compare(sum(a * x[j] for j, a in terms.items()), relation, side)))
    for order, members in model.sets:
        weighted = ([x[j] for j in members], list(range(1, len(members) + 1)))
        m.special = pyo.SOSConstraint(rule=lambda _, weighted=weighted: weighted, sos=order)
    for path in ["m.lp", "m.mps"]:
        m.write(path, io_options={"symbolic_solver_labels": True})
    return ["m.lp", "m.mps"]


def with_highspy(model):
    import highspy

    h = highspy.Highs()
    h.silent()
    kinds = highspy.HighsVarType
    x = [
        h.addVariable(c.lower, c.upper, c.cost, kinds.kSemiInteger if c.semi else kinds.kInteger, c.name)
        for c in model.columns
    ]
    for name, terms, relation, side, _ in model.rows:
        h.addConstr(compare(sum(a * x[j] for j, a in terms.items()), relation, side), name)
    h.changeObjectiveSense(highspy.ObjSense.kMaximize if model.maximise else highspy.ObjSense.kMinimize)
    h.run()
    h.writeSolution("dense.sol", 0)
    h.writeSolution("sparse.sol", 4)
    for path in ["m.mps", "m.lp"]:
        h.writeModel(path)
    return ["m.mps", "m.lp"]


def with_pyscipopt(model):
    import pyscipopt

    m = pyscipopt.Model()
    m.hideOutput()
    x = [m.addVar(c.name, "I", c.lower, c.upper, c.cost) for c in model.columns]
    for name, terms, relation, side, indicator in model.rows:
        row = compare(pyscipopt.quicksum(a * x[j] for j, a in terms.items()), relation, side)
        if indicator is None:
            m.addCons(row, name)
        else:
            m.chgVarType(x[indicator], "B")
            m.addConsIndicator(row, x[indicator], name=name)
    for order, members in model.sets:
        add = m.addConsSOS1 if order == 1 else m.addConsSOS2
        add([x[j] for j in members], list(range(1, len(members) + 1)), name="special")
    if model.maximise:
        m.setMaximize()
    for path in ["m.mps", "m.lp"]:
        m.writeProblem(path, verbose=False)
    m.optimize()
    if m.getNSols() > 0 and all(row[4] is None for row in model.rows):
        m.writeBestSol("dense.sol")
    return ["m.mps", "m.lp"]


TOOLS = {
    "pulp": (with_pulp, {"sos"}),
    "pyomo": (with_pyomo, {"sos"}),
    "highspy": (with_highspy, {"semi"}),
    "pyscipopt": (with_pyscipopt, {"sos", "indicator"}),
}


def read_back(tool, path, optimum):
    """Whether the tool accepts bough's solution of the file that it wrote."""
    if tool != "pyscipopt":
        return True
    import pyscipopt

    m = pyscipopt.Model()
    m.hideOutput()
    m.readProblem(path)
    return abs(m.getSolObjVal(m.readSolFile("bough.sol")) - optimum) < 1e-9


def trip(bough, tool, seed):
    """Yields the outcome for each file."""

    def run(*words):
        return subprocess.run([bough, *words], capture_output=True, text=True, timeout=20, check=False)

    write, features = TOOLS[tool]
    model = draw(seed, features)
    optimum = model.optimum()
    for path in write(model):
        solved = run("solve", path, "--gap=0", "--threads=1", "--quiet", "--output=-", "--solution=bough.sol")
        if solved.returncode == 2 and seed % 4 == 0:
            yield "refused"
        elif solved.returncode != 0:
            yield f"FAILED {path}: {solved.stderr}"
        elif (found := json.loads(solved.stdout)["objective"]) != optimum:
            yield f"WRONG {path}: {found}, not {optimum}"
        elif optimum is None or path != "m.mps":
            yield "right"
        else:
            checks = [run("check", path, s) for s in ["dense.sol", "sparse.sol", "bough.sol"] if os.path.exists(s)]
            faults = [check.stdout + check.stderr for check in checks if check.returncode != 0]
            yield f"NOT CHECKED {faults}" if faults or (seed % 4 and not read_back(tool, path, optimum)) else "right"


def main():
    bough, tool, count = os.path.abspath(sys.argv[1]), sys.argv[2], int(sys.argv[3])
    warnings.simplefilter("ignore")
    outcomes = {"right": 0, "refused": 0}
    failed = False
    for seed in range(count):
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            for outcome in trip(bough, tool, seed):
                if outcome in outcomes:
                    outcomes[outcome] += 1
                else:
                    print(f"{tool}, seed {seed}: {outcome.strip()}")
                    failed = True
    print(tool, outcomes)
    sys.exit(1 if failed or outcomes["right"] < count else 0)


if __name__ == "__main__":
    main()
