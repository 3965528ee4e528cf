"""Makes or checks a case of tests/cases, with any_defect.py. None of the solver's code or numbers enter.

    pip install -r tests/oracle/requirements.txt
    python tests/oracle/case.py make problem.json > tests/cases/defect/NAME.json
    python tests/oracle/case.py check tests/cases/defect/NAME.json ...

The oracle wants exact positions, and takes from a second to a few minutes. It does not check its input. Its cubature
needs a net that spreads in all the crystal's dimensions, with any weakly joined planes or chains along the cell's axes.
"""

import argparse
import json
import sys
from pathlib import Path

import numpy as np
from any_defect import Geometry, Network, transport

SQUARE_METRES_PER_SECOND = 1e-8  # one Å² THz
# The order and the depth of two cubature rules. The second is the one that is kept.
RULES = [(14, 2), (18, 3)]
# The tensors whose diagonals each one's error is measured against; see docs/accuracy.md.
SCALES = {"Dv": ["Dv"], "Lss": ["Lss"], "Lsv": ["Lss", "Lsv"], "L1vv": ["Dv", "Lss", "L1vv"]}
LEAST_NOISE = 1e-11


def point(geometry, temperature, rule):
    network = Network(geometry, temperature)
    if geometry.species is None:
        return {"temperature": temperature, "Dv": (network.Dv * SQUARE_METRES_PER_SECOND).tolist()}
    tensors = transport(network, *rule) * SQUARE_METRES_PER_SECOND
    return {"temperature": temperature, **dict(zip(SCALES, tensors.tolist())), "bound": network.bound()}


def deviation(got, want):
    def of_tensor(name):
        sizes = np.max([np.abs(np.diag(want[scale])) for scale in SCALES[name]], axis=0)
        roots = np.sqrt(np.where(sizes > 0, sizes, np.abs(want["Dv"]).max()))
        return (np.abs(np.subtract(got[name], want[name])) / np.outer(roots, roots)).max()

    bound = abs(got.get("bound", 0) - want.get("bound", 0)) / max(1, abs(want.get("bound", 0)))
    return float(np.max([bound, *(of_tensor(name) for name in SCALES if name in want)]))


def make(problem):
    geometry = Geometry(problem)
    coarse, fine = ([point(geometry, kelvin, rule) for kelvin in problem["temperatures"]] for rule in RULES)
    gap = max(map(deviation, coarse, fine))
    return {
        "about": problem.get("source", "Invented energies."),
        "source": f"tests/oracle/case.py; two rules agree to {gap:.0e}.",
        "problem": problem,
        "expect": {"noise": max(gap, LEAST_NOISE), "points": fine},
    }


def holds(path):
    case = json.loads(path.read_text())
    fresh, stored = make(case["problem"])["expect"], case["expect"]
    off = max(deviation(*both) for both in zip(stored["points"], fresh["points"], strict=True))
    print(f"{path}: off by {off:.0e}")
    return off <= stored["noise"] + fresh["noise"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("job", choices=["make", "check"])
    parser.add_argument("files", nargs="+", type=Path)
    arguments = parser.parse_args()
    if arguments.job == "check":
        sys.exit(0 if all(holds(path) for path in arguments.files) else 1)
    for path in arguments.files:
        print(json.dumps(make(json.loads(path.read_text())), ensure_ascii=False))
