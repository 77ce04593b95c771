#!/usr/bin/env python3
"""Counts which kinds of decision strong branching takes at the top of the tree, given every kind to choose from.

Each plant is solved once for its optimum. With that as the cutoff, the rule wide-strong then records a tree. A kind's
share is its mean share of the branchings over the plants that need any.
"""

import argparse
import json
import os
import re
import subprocess
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

BOUGH = os.environ.get("BOUGH", str(Path(__file__).resolve().parents[1] / "build" / "bough"))
WIDE = ["--branching=wide-strong", "--heuristics=off", "--probe-side-effects=off", "--node-selection=best-bound"]


def solve(plant: str, seconds: float, options: list[str]) -> dict[str, Any]:
    words = [BOUGH, "solve", plant, "--threads=1", f"--time-limit={seconds}", "--comparisons=off", "--diagnosis=off"]
    output = subprocess.run([*words, "--quiet", "--output=-", *options], stdout=subprocess.PIPE, check=True).stdout
    result: dict[str, Any] = json.loads(output)
    return result


def kind_of(decision: str) -> str:
    """A column's or declared sum's name without its indices, or a sum by tag without its numbers."""
    name = re.sub(r" ?\d+", "", re.split(r"\(| [<>=]| is not ", decision)[0])
    return f"set {name}" if " is not " in decision else name


def branchings(seconds: float, nodes: int, plant: str) -> tuple[str, list[str]]:
    """The plant's family, and the kind of each branching."""
    known = solve(plant, seconds, [])
    if known["status"] != "optimal" or known["nodes"] <= 1:
        return known["family"], []
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder) / "tree.jsonl"
        solve(plant, seconds, [*WIDE, f"--cutoff={known['objective']}", f"--node-limit={nodes}", f"--tree={tree}"])
        children = [json.loads(line) for line in tree.read_text().splitlines()]
    by_parent = {node["parent"]: kind_of(node["decision"]) for node in children if node["parent"] is not None}
    return known["family"], list(by_parent.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="+", help="instance files")
    parser.add_argument("--seconds", type=float, default=10, help="time limit of each run (default 10)")
    parser.add_argument("--nodes", type=int, default=20, help="node limit of each recorded tree (default 20)")
    arguments = parser.parse_args()
    trees: dict[str, list[list[str]]] = defaultdict(list)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for family, kinds in pool.map(partial(branchings, arguments.seconds, arguments.nodes), arguments.plants):
            if kinds:
                trees[family].append(kinds)
    for family, recorded in trees.items():
        print(f"{family}: {sum(map(len, recorded))} branchings in {len(recorded)} plants")
        shares: dict[str, float] = defaultdict(float)
        for kinds in recorded:
            for kind, count in Counter(kinds).items():
                shares[kind] += count / len(kinds) / len(recorded)
        for kind, share in sorted(shares.items(), key=lambda item: -item[1]):
            print(f"  {share:4.0%}  {kind}")


if __name__ == "__main__":
    main()
