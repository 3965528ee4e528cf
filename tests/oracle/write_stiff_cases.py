"""Writes tests/cases/stiff from the master equation in long floats, and prints how far the program is off.

    pip install -r tests/oracle/requirements.txt
    python tests/oracle/write_stiff_cases.py target/release/latticewalk [CASE ...]

The program names the symmetry classes for the documents. None of its numbers enter the files.

`noise` estimates the error of the four tensors in the measure of docs/accuracy.md. `quotientNoise` does so
for `drag` and `correlation`, in the measure that `scales` defines.
"""

import argparse
import json
import math
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from alloy import Alloy, Cell, Json
from flint import arb, arb_mat, ctx
from periodic_cell import PairNetwork, block, inverse, solve
from stiff_alloys import CASES, Case, Series

Tensors = dict[str, list[list[float]]]

FOLDER = Path(__file__).resolve().parents[1] / "cases" / "stiff"
SOURCE = (
    f"The master equation in {ctx.prec}-bit arithmetic and endlessly long periodic cells, extrapolated "
    "in their width (tests/oracle/write_stiff_cases.py)."
)
ACCURACY = 1e-6
# Å²·THz in m²/s.
UNIT = 1e-8
# The tensors whose diagonals each one's error is measured against.
SCALES = {"Dv": ["Dv"], "Lss": ["Lss"], "Lsv": ["Lss", "Lsv"], "L1vv": ["Dv", "Lss", "L1vv"]}
# The noise is this many times the change from leaving out one cell and one power.
SAFETY = 3
# The files hold twelve digits.
LEAST_NOISE = 1e-10


def tensors(network: PairNetwork, onsager: arb_mat) -> Tensors:
    """The quotients are taken before rounding: Lss may be singular in doubles."""
    size = network.host.dimension
    lss, lsv = block(onsager, 0, 0, size), block(onsager, 0, size, size)
    matrices = {
        "Dv": network.bare.diffusivity * UNIT,
        "Lss": lss * UNIT,
        "Lsv": lsv * UNIT,
        "L1vv": block(onsager, size, size, size) * UNIT,
        "drag": lsv * inverse(lss),
        "correlation": lss * inverse(network.uncorrelated()),
    }
    return {name: [[float(x) for x in row] for row in matrix.tolist()] for name, matrix in matrices.items()}


def scales(point: Tensors, name: str) -> list[list[float]]:
    """What the error of each element of a tensor is measured against."""
    axes = range(len(point[name]))
    if name in SCALES:
        diagonal = [max(abs(point[other][i][i]) for other in SCALES[name]) for i in axes]
        return [[math.sqrt(a * b) for b in diagonal] for a in diagonal]
    # A quotient X·Y⁻¹ changes as √(Lss_ii / Lss_jj) when the axes are rescaled. Undo that, so that the
    # slow directions count, and measure against the largest element of the row and the column.
    lengths = [math.sqrt(point["Lss"][i][i]) for i in axes]
    balanced = [[abs(point[name][i][j]) * lengths[j] / lengths[i] for j in axes] for i in axes]
    largest = [max(max(balanced[i][j], balanced[j][i]) for j in axes) for i in axes]
    return [[max(largest[i], largest[j]) * lengths[i] / lengths[j] for j in axes] for i in axes]


def deviation(found: Tensors, exact: Tensors, names: Sequence[str] = tuple(SCALES)) -> float:
    return max(
        abs(got - want) / scale
        for name in names
        for rows in zip(found[name], exact[name], scales(exact, name))
        for got, want, scale in zip(*rows)
    )


def quotient_deviation(found: Tensors, exact: Tensors) -> float:
    return deviation(found, exact, ("drag", "correlation"))


def extrapolated(results: Sequence[tuple[Cell, arb_mat]], powers: Sequence[int]) -> arb_mat:
    """Richardson: weights that sum to one and cancel as many powers of 1/width as the cells allow."""
    count = len(results)
    system = arb_mat(
        [[arb(shape[1]) ** -power for shape, _ in results] for power in (0, *powers[: count - 1])]
    )
    weights = solve(system, arb_mat([[int(k == 0)] for k in range(count)])).entries()
    terms = [result * weight for (_, result), weight in zip(results, weights)]
    return sum(terms[1:], terms[0])


def check_against_direct_solution(alloy: Alloy, temperature: int) -> None:
    """Checks the elimination, and that the digits suffice at this ratio of rates."""
    network = PairNetwork(replace(alloy, host=replace(alloy.host, highest_uniform_saddle=None)), temperature)
    shape = network.smallest_shape()
    direct, reduced = tensors(network, network.direct(shape)), tensors(network, network.reduced(shape))
    off = max(deviation(reduced, direct), quotient_deviation(reduced, direct))
    if not off < 1e-14:
        raise ArithmeticError(f"the two solutions of the cell {shape} differ by {off:.1e}")


def expected_point(network: PairNetwork, series: Series) -> tuple[Tensors, float, float]:
    """The tensors, their noise, and that of the quotients."""
    results = [(shape, network.reduced(shape)) for shape in series.shapes]
    best, *rougher = (
        tensors(network, extrapolated(part, series.powers)) for part in (results, results[1:], results[:-1])
    )
    noise, quotient_noise = (
        max(SAFETY * max(measure(other, best) for other in rougher), series.unresolved, LEAST_NOISE)
        for measure in (deviation, quotient_deviation)
    )
    return best, noise, quotient_noise


def stored(point: Tensors) -> Tensors:
    """To twelve digits, and with zeros where symmetry leaves only rounding error."""
    return {
        name: [
            [float(f"{x:.11e}") if abs(x) > 1e-20 * scale else 0 for x, scale in zip(*rows)]
            for rows in zip(tensor, scales(point, name))
        ]
        for name, tensor in point.items()
    }


def run(program: Path, command: str, document: Json) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "problem.json"
        file.write_text(json.dumps(document))
        output = subprocess.run([program, command, file, "--json"], check=True, stdout=subprocess.PIPE).stdout
    answer: Json = json.loads(output)
    return answer


def write_case(program: Path, case: Case) -> None:
    problem = case.alloy.document(partial(run, program, "analyze"))
    problem |= {"temperatures": [series.temperature for series in case.series], "accuracy": ACCURACY}
    networks = [PairNetwork(case.alloy, series.temperature) for series in case.series]
    check_against_direct_solution(case.alloy, min(problem["temperatures"]))
    points, noises, quotient_noises = zip(*map(expected_point, networks, case.series))
    expect = {
        "points": [{"temperature": t} | stored(point) for t, point in zip(problem["temperatures"], points)],
        "noise": float(f"{max(noises):.1e}"),
        "quotientNoise": float(f"{max(quotient_noises):.1e}"),
    }
    fields = {"about": case.about, "source": SOURCE, "problem": problem, "expect": expect}
    lines = ",\n".join(f' "{name}": {json.dumps(value)}' for name, value in fields.items())
    (FOLDER / f"{case.name}.json").write_text(f"{{\n{lines}\n}}\n")

    answers = run(program, "solve", problem)["points"]
    for network, found, point, noise, quotient_noise in zip(
        networks, answers, points, noises, quotient_noises
    ):
        print(
            f"{case.name:21} {network.bare.temperature} K, ratio {network.bare.ratio:.0e}: "
            f"noise {noise:.1e}, off {deviation(found, point):.1e}, claims {found['error']:.1e}; "
            f"quotients: noise {quotient_noise:.1e}, off {quotient_deviation(found, point):.1e}",
            flush=True,
        )


def main() -> None:
    cases = {case.name: case for case in CASES}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program", type=Path, help="the native latticewalk program")
    parser.add_argument("names", nargs="*", metavar="CASE", help=f"by default all of {', '.join(cases)}")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(cases):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    FOLDER.mkdir(exist_ok=True)
    for name in arguments.names or cases:
        write_case(arguments.program.resolve(), cases[name])


if __name__ == "__main__":
    main()
