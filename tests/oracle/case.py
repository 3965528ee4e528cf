"""Makes or checks a case of tests/cases, with any_defect.py. None of the solver's code or numbers enter.

    pip install -r tests/oracle/requirements.txt
    python tests/oracle/case.py make problem.json > tests/cases/defect/NAME.json
    python tests/oracle/case.py make problem.json --of strainResponse > tests/cases/strain/NAME.json
    python tests/oracle/case.py check tests/cases/defect/NAME.json ...

The oracle wants exact positions, and takes from a second to a few minutes. It does not check its input. Its cubature
needs a net that spreads in all the crystal's dimensions, with any weakly joined planes or chains along the cell's axes.
"""

import argparse
import json
import sys
from pathlib import Path

import numpy as np
from any_defect import Geometry, Network, relaxation, strain_response, transport

SQUARE_METRES_PER_SECOND = 1e-8  # one Å² THz
# The order and the depth of two cubature rules. The second is the one that is kept.
RULES = [(14, 2), (18, 3)]
# The tensors whose diagonals each one's error is measured against; see docs/accuracy.md.
SCALES = {"Dv": ["Dv"], "Lss": ["Lss"], "Lsv": ["Lss", "Lsv"], "L1vv": ["Dv", "Lss", "L1vv"]}
LEAST_NOISE = 1e-11
# Those of two five-point differences. The second is the one that is kept, and is right to RESPONSE_NOISE.
STRAIN_STEPS = [4e-4, 2e-4]
RESPONSE_NOISE = 5e-9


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


def make_points(geometry, temperatures):
    coarse, fine = ([point(geometry, kelvin, rule) for kelvin in temperatures] for rule in RULES)
    gap = max(map(deviation, coarse, fine))
    return f"two rules agree to {gap:.0e}", {"noise": max(gap, LEAST_NOISE), "points": fine}


def make_response(geometry, temperatures):
    solve = transport if geometry.species else lambda network: network.Dv[None]
    coarse, fine = (
        dict(zip(SCALES, (strain_response(geometry, temperatures[0], solve, step) * SQUARE_METRES_PER_SECOND).tolist()))
        for step in STRAIN_STEPS
    )
    return f"two steps agree to {response_deviation(coarse, fine):.0e}", {"strainResponse": fine}


def response_deviation(got, want):
    sizes = {name: np.abs([want[scale] for scale in SCALES[name]]).max() for name in want}
    return float(np.max([np.abs(np.subtract(got[name], want[name])).max() / sizes[name] for name in want]))


def make_modes(geometry, temperatures):
    modes = relaxation(Network(geometry, temperatures[0]))
    return "one cell's eigenvectors", {"modes": [{"rate": rate * 1e12, "strength": K.tolist()} for rate, K in modes]}


def mode_deviation(got, want):
    gaps = [np.abs(np.subtract(got[name], want[name])).max() / np.abs(want[name]).max() for name in want]
    return float(np.max(gaps))


MAKERS = {"points": make_points, "strainResponse": make_response, "modes": make_modes}


def make(problem, kind):
    check, expected = MAKERS[kind](Geometry(problem), problem["temperatures"])
    return {
        "about": problem.get("source", "Invented energies."),
        "source": f"tests/oracle/case.py; {check}.",
        "problem": problem,
        "expect": expected,
    }


def holds(path):
    case = json.loads(path.read_text())
    stored = case["expect"]
    kind = next(kind for kind in MAKERS if kind in stored)
    fresh = make(case["problem"], kind)["expect"]
    if kind == "strainResponse":
        off, noise = response_deviation(stored[kind], fresh[kind]), RESPONSE_NOISE
    else:
        compare = deviation if kind == "points" else mode_deviation
        off = np.max([compare(*both) for both in zip(stored[kind], fresh[kind], strict=True)])
        noise = stored.get("noise", LEAST_NOISE) + fresh.get("noise", 0)
    print(f"{path}: off by {off:.0e}")
    return off <= noise


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("job", choices=["make", "check"])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--of", choices=MAKERS, default="points", help="what a new case expects")
    arguments = parser.parse_args()
    if arguments.job == "check":
        sys.exit(0 if all(holds(path) for path in arguments.files) else 1)
    for path in arguments.files:
        print(json.dumps(make(json.loads(path.read_text()), arguments.of), ensure_ascii=False))
