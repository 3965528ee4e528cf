"""Relaxes the folders that `latticewalk supercells` wrote, with any ASE calculator.

    python relax.py runs
    python relax.py runs --calculator mace.calculators:mace_mp

Each state and each image gets a `result.extxyz`, which `latticewalk --energies runs` reads.
A folder that has its results is skipped, so an interrupted job can be started again.
"""

import argparse
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from ase import Atoms
from ase.calculators.calculator import BaseCalculator
from ase.io import read, write
from ase.mep import NEB
from ase.optimize import BFGS, FIRE

RESULT = "result.extxyz"
MOST_STEPS = 500

MakeCalculator = Callable[[], BaseCalculator]


def cell_file(folder: Path) -> Path | None:
    """The cell that was written into a folder, as a POSCAR or as extended XYZ."""
    return next((file for file in (folder / "POSCAR", folder / "structure.extxyz") if file.exists()), None)


def load(file: Path, make_calculator: MakeCalculator) -> Atoms:
    atoms = read(file)
    assert isinstance(atoms, Atoms)
    atoms.calc = make_calculator()
    return atoms


def relax(atoms: Atoms, force: float) -> None:
    """The cell stays fixed, so that its stress gives the elastic dipole."""
    atoms.info["converged"] = bool(BFGS(atoms, logfile=None).run(fmax=force, steps=MOST_STEPS))


def relax_band(images: list[Atoms], force: float) -> None:
    """Relaxes the two ends, and then the images between them by the climbing-image nudged elastic band."""
    ends = (images[0], images[-1])
    ideal = [end.get_positions() for end in ends]
    for end in ends:
        relax(end, force)
    # Each image starts with its share of both relaxations, and keeps the path that was written for it.
    at_start, at_end = (end.get_positions() - before for end, before in zip(ends, ideal, strict=True))
    for index, image in enumerate(images[1:-1], start=1):
        progress = index / (len(images) - 1)
        image.set_positions(image.get_positions() + (1 - progress) * at_start + progress * at_end)
    band = NEB(images, climb=True, method="improvedtangent")
    converged = bool(FIRE(band, logfile=None).run(fmax=force, steps=MOST_STEPS))
    for image in images[1:-1]:
        image.info["converged"] = converged


def save(atoms: Atoms, folder: Path) -> None:
    atoms.get_potential_energy()
    if "stress" in atoms.calc.implemented_properties:
        atoms.get_stress()
    write(folder / RESULT, atoms)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--calculator", default="ase.calculators.emt:EMT", help="MODULE:NAME of what makes a calculator")
    parser.add_argument("--force", type=float, default=0.005, help="the largest force that may remain, in eV/Å")
    arguments = parser.parse_args()
    module, _, name = arguments.calculator.partition(":")
    make_calculator: MakeCalculator = getattr(import_module(module), name)

    for run in sorted(arguments.folder.iterdir()):
        files = [file for folder in (run, *sorted(run.glob("[0-9][0-9]"))) if (file := cell_file(folder))]
        if all((file.parent / RESULT).exists() for file in files):
            continue
        print(run.name, flush=True)
        images = [load(file, make_calculator) for file in files]
        if len(images) == 1:
            relax(images[0], arguments.force)
        else:
            relax_band(images, arguments.force)
        for image, file in zip(images, files, strict=True):
            save(image, file.parent)


if __name__ == "__main__":
    main()
