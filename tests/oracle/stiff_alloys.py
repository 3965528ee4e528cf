"""The alloys of tests/cases/stiff, and the periodic cells that each is solved in. Energies are in eV."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from alloy import Alloy, Cell, Host
from periodic_cell import ENDLESS


@dataclass(frozen=True)
class Series:
    """Ever wider cells at one temperature, and the powers of 1/width in their error, leading one first."""

    temperature: int
    shapes: Sequence[Cell]
    powers: Sequence[int]
    # A relative error that cells of these shapes cannot show.
    unresolved: float = 0


@dataclass(frozen=True)
class Case:
    name: str
    about: str
    alloy: Alloy
    series: Sequence[Series]


# The solute is a current dipole, whose images at distance n act as n^−d, n^(−d−2), … in d dimensions.
# The other powers are products of those.
PLANE_POWERS = (2, 4, 6, 8, 10, 12, 14)
SPACE_POWERS = (3, 5, 6, 7, 8, 9, 10)


def widening(temperature: int, widths: Sequence[int], aspect: Cell = (1, 1)) -> Series:
    shapes = [(ENDLESS, *(width * factor for factor in aspect)) for width in widths]
    return Series(temperature, shapes, SPACE_POWERS if len(aspect) == 2 else PLANE_POWERS)


# The rows are b, c and a of Pnma, to put the channels first. Fe and P are enough to set the symmetry.
LIFEPO4 = Host(
    lattice=((0, 6.01, 0), (0, 0, 4.69), (10.33, 0, 0)),
    species="Li",
    sites=((0, 0, 0), (0.5, 0, 0), (0, 0.5, 0.5), (0.5, 0.5, 0.5)),
    other_sites=(
        ("Fe", (0.25, 0.9747, 0.2822)),
        ("Fe", (0.75, 0.4747, 0.2178)),
        ("Fe", (0.75, 0.0253, 0.7178)),
        ("Fe", (0.25, 0.5253, 0.7822)),
        ("P", (0.25, 0.0818, 0.5949)),
        ("P", (0.75, 0.5818, 0.9051)),
        ("P", (0.75, 0.9182, 0.4051)),
        ("P", (0.25, 0.4182, 0.0949)),
    ),
    vacancy_energies=(0, 0, 0, 0),
    lengths=(3.2, 4.8, 5.6, 5.8),
    saddles=(0.55, 2.89, 3.36, 3.36),
)
LIFEPO4_SERIES = (
    # Jumps along a are ε = 1e-8 of those along c, so the b–c sheets are all but separate and only c is
    # widened. The uniform wave along c then adds a term in 1/n, and terms of some ε ln(1/ε) are missed.
    Series(300, [(ENDLESS, n, 3) for n in range(12, 41, 4)], (1, 2, 3, 4, 5, 6, 8), unresolved=1e-6),
    # Here the vacancy crosses 29 cells along c for each one along a.
    widening(900, range(3, 11), aspect=(16, 1)),
)

RUTILE = Host(
    lattice=((0, 0, 2.959), (4.6, 0, 0), (0, 4.6, 0)),
    species="O",
    sites=((0.5, 0.6957, 0.6957), (0, 0.1957, 0.8043), (0, 0.8043, 0.1957), (0.5, 0.3043, 0.3043)),
    other_sites=(("Ti", (0, 0.5, 0.5)), ("Ti", (0.5, 0, 0))),
    vacancy_energies=(0, 0, 0, 0),
    lengths=(2.6, 2.9),
    saddles=(0.4, 1.7),
)

OBLIQUE = Host(
    lattice=((4.6, 0), (1.1, 4.3)),
    species="A",
    sites=((0, 0), (0.42, 0.24)),
    other_sites=(("B", (0.3, 0.7)),),
    vacancy_energies=(0, 0.04),
    lengths=(2.5, 3, 4, 4.5),
    saddles=(0.4, 0.43, 1.87, 1.9),
)
OBLIQUE_ALLOY = Alloy(
    OBLIQUE,
    solute_energies=(0, -0.05),
    bindings=(-0.1, -0.06, 0.03, -0.04),
    exchange_saddles=(0.33, 0.45, 1.75, 1.8),
    saddle_changes=(0.04, -0.03, -0.08, 0.02),
)

TRICLINIC = Host(
    lattice=((4.4, 0, 0), (0.7, 4.1, 0), (-0.9, 0.5, 4.5)),
    species="A",
    sites=((0, 0, 0), (0.47, 0.16, 0.21)),
    other_sites=(("B", (0.3, 0.6, 0.7)),),
    vacancy_energies=(0, -0.03),
    lengths=(2.5, 3, 3.8, 4, 4.3),
    saddles=(0.42, 0.4, 1.11, 1.09, 1.13),
)

# The first two sites make up the chains, which follow no Cartesian axis.
MONOCLINIC = Host(
    lattice=((3.36, 4.48, 0), (-3.6, 2.7, 0), (0.72, -0.54, 4.7)),
    species="A",
    sites=((0, 0, 0), (0.5, 0, 0), (0.25, 0.43, 0.46)),
    other_sites=(),
    vacancy_energies=(0, 0, 0.05),
    lengths=(2.9, 3.2, 3.7, 3.85, 4.1),
    saddles=(0.35, 1.2, 1.22, 1.21, 1.23),
)

# Two kinds of site, each with chains of its own and slow jumps between them. Only the slowest jump joins
# the two kinds.
TWO_NETS = Host(
    lattice=((2.9, 0, 0), (0.2, 3.6, 0), (-0.1, 0.3, 3.7)),
    species="A",
    sites=((0, 0, 0), (0.45, 0.52, 0.47)),
    other_sites=(("B", (0.2, 0.1, 0.6)),),
    vacancy_energies=(0, 0.03),
    lengths=(2.89, 2.91, 3.4, 3.65, 3.8),
    saddles=(2.3, 0.4, 2.32, 1.2, 1.21),
    highest_uniform_saddle=1.22,
)

LAYERS = Host(
    lattice=((2.9, 0, 0), (0.3, 3, 0), (0.4, 0.2, 4)),
    species="A",
    sites=((0, 0, 0),),
    other_sites=(),
    vacancy_energies=(0,),
    lengths=(2.95, 3.1, 4.1),
    saddles=(0.4, 0.41, 1.6),
)

CASES = (
    Case(
        "lifepo4-blocked",
        "Li sites of LiFePO4, with a solute whose slow exchange blocks the channel. The host's barriers are "
        "of the size that DFT gives; the solute's energies are invented.",
        Alloy(
            LIFEPO4,
            solute_energies=(0, 0, 0, 0),
            bindings=(-0.18, -0.06, 0.03, -0.02),
            exchange_saddles=(2.1, 2.7, 3.3, 3.15),
            saddle_changes=(-0.05, -0.12, 0.05, -0.08),
        ),
        LIFEPO4_SERIES,
    ),
    Case(
        "lifepo4-mobile",
        "Li sites of LiFePO4, with a solute that exchanges fast along the channel. The host's barriers are "
        "of the size that DFT gives; the solute's energies are invented.",
        Alloy(
            LIFEPO4,
            solute_energies=(0, 0, 0, 0),
            bindings=(-0.1, 0.04, -0.03, -0.05),
            exchange_saddles=(0.42, 2.95, 3.2, 3.25),
            saddle_changes=(0.06, -0.07, -0.1, 0.04),
        ),
        LIFEPO4_SERIES,
    ),
    Case(
        "rutile-dimers",
        "O sites of rutile, where the fast jump only joins dimers, with a solute that breaks up the dimers "
        "around it. Invented energies.",
        Alloy(
            RUTILE,
            solute_energies=(0, 0, 0, 0),
            bindings=(-0.12, -0.07),
            exchange_saddles=(1.66, 1.62),
            saddle_changes=(1.28, -0.04),
        ),
        [widening(300, range(6, 21, 2))],
    ),
    Case(
        "oblique-chains",
        "Zigzag chains of two kinds of site in a plane without symmetry. Invented energies.",
        OBLIQUE_ALLOY,
        [widening(300, range(16, 73, 8), aspect=(1,))],
    ),
    Case(
        "oblique-turned",
        "The alloy of oblique-chains, turned so that Lss is nearly singular and `drag` loses ten digits in "
        "doubles. Invented energies.",
        replace(OBLIQUE_ALLOY, host=replace(OBLIQUE, lattice=((2.76, 3.68), (-2.78, 3.46)))),
        [widening(300, range(16, 73, 8), aspect=(1,))],
    ),
    Case(
        "triclinic-chains",
        "Zigzag chains of two kinds of site in P1. One of the solute's exchanges along the chain is fast, "
        "and the other as slow as the way round through other chains. Invented energies.",
        Alloy(
            TRICLINIC,
            solute_energies=(0, 0.04),
            bindings=(-0.09, -0.12, -0.03, 0.02, -0.05),
            exchange_saddles=(0.36, 0.74, 1.02, 1.05, 1.1),
            saddle_changes=(-0.04, 0.03, -0.06, 0.02, -0.03),
        ),
        [widening(300, range(10, 39, 4))],
    ),
    Case(
        "monoclinic-off-chain",
        "Chains along no Cartesian axis, with a solute that prefers the slow sites between them and opens "
        "a fast path from one chain to the next. Invented energies.",
        Alloy(
            MONOCLINIC,
            solute_energies=(0, 0, -0.25),
            bindings=(0.05, -0.14, -0.08, -0.03, -0.06),
            exchange_saddles=(0.5, 0.52, 0.55, 0.95, 0.9),
            saddle_changes=(0.05, -0.3, -0.35, -0.05, 0.03),
        ),
        [widening(300, range(10, 39, 4))],
    ),
    Case(
        "two-nets",
        "Two interpenetrating nets of chains, all but separate, which the solute bridges by its exchanges "
        "and by easing the jumps between them. Invented energies.",
        Alloy(
            TWO_NETS,
            solute_energies=(0, -0.04),
            bindings=(-0.08, -0.05, -0.11, 0.02, -0.03),
            exchange_saddles=(0.7, 0.5, 0.8, 1.1, 1.15),
            saddle_changes=(-1.5, 0.03, -1.45, -0.04, 0.05),
        ),
        # Current passes from one net to the other at the solute, so its images act as 1/n.
        [Series(300, [(ENDLESS, n, n) for n in range(12, 49, 4)], range(1, 10))],
    ),
    Case(
        "layers",
        "Fast layers in a triclinic stack. Invented energies.",
        Alloy(
            LAYERS,
            solute_energies=(0,),
            bindings=(-0.1, -0.05, 0.03),
            exchange_saddles=(0.35, 0.45, 1.5),
            saddle_changes=(0.03, -0.04, -0.1),
        ),
        # The layers are all but separate, so the solute's images in its own layer are all that count,
        # but for a term of about 1/√ratio from the uniform wave.
        [Series(300, [(ENDLESS, n, 5) for n in range(16, 73, 8)], PLANE_POWERS, unresolved=1e-9)],
    ),
)
