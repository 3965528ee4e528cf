"""An alloy with invented energies, and its problem document.

The energies are functions of distances, so they have the crystal's symmetry without its help. Positions
and energies are exact rationals: a loop of fast jumps that failed to close by one rounding error would
carry more current than all the slow jumps together.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

Cell = tuple[int, ...]
Vector = tuple[Fraction, ...]
Json = dict[str, Any]

JUMP_FREQUENCY = 10
EXCHANGE_FREQUENCY = 4


def exact(decimal: float) -> Fraction:
    """The number as it is written, rather than the nearest double."""
    return Fraction(str(decimal))


def whole_mev(energy: float) -> Fraction:
    return Fraction(round(energy * 1000), 1000)


class Place(NamedTuple):
    """A site of the network in one cell of the crystal."""

    site: int
    cell: Cell

    def moved(self, by: Cell) -> "Place":
        return Place(self.site, tuple(a + b for a, b in zip(self.cell, by)))

    def seen_from(self, other: "Place") -> "Place":
        return self.moved(tuple(-index for index in other.cell))


@dataclass(frozen=True)
class Host:
    """The crystal and its lone vacancy. Fast chains, if any, must run along the first lattice vector."""

    lattice: tuple[tuple[float, ...], ...]
    species: str
    sites: tuple[tuple[float, ...], ...]
    other_sites: tuple[tuple[str, tuple[float, ...]], ...]
    vacancy_energies: tuple[float, ...]
    # A jump is of the first kind whose length it does not exceed. The last length is the cutoff.
    lengths: tuple[float, ...]
    # The saddle's energy for each kind of jump.
    saddles: tuple[float, ...]
    # For nets that are all but separate; see `BareNetwork.ring`.
    highest_uniform_saddle: float | None = None

    @property
    def dimension(self) -> int:
        return len(self.lattice)

    @cached_property
    def homes(self) -> list[Place]:
        return [Place(site, (0,) * self.dimension) for site in range(len(self.sites))]

    def position(self, place: Place) -> Vector:
        return tuple(exact(x) + n for x, n in zip(self.sites[place.site], place.cell))

    def place_at(self, position: Sequence[float]) -> Place:
        for site, home in enumerate(self.sites):
            offset = [x - y for x, y in zip(position, home)]
            if all(abs(x - round(x)) < 1e-6 for x in offset):
                return Place(site, tuple(round(x) for x in offset))
        raise ValueError(f"no site at {position}")

    def step(self, start: Place, end: Place) -> Vector:
        """The Cartesian vector between two places."""
        offset = [b - a for a, b in zip(self.position(start), self.position(end))]
        return tuple(
            sum((x * exact(y) for x, y in zip(offset, column)), Fraction()) for column in zip(*self.lattice)
        )

    def distance(self, start: Place, end: Place) -> float:
        return math.sqrt(sum(x * x for x in self.step(start, end)))

    def cells_within(self, reach: int) -> Iterator[Cell]:
        return itertools.product(range(-reach, reach + 1), repeat=self.dimension)

    @cached_property
    def _neighbours_of_homes(self) -> list[list[Place]]:
        places = [home.moved(cell) for cell in self.cells_within(2) for home in self.homes]
        return [
            [place for place in places if 0 < self.distance(home, place) < self.lengths[-1]]
            for home in self.homes
        ]

    def neighbours(self, place: Place) -> list[Place]:
        return [end.moved(place.cell) for end in self._neighbours_of_homes[place.site]]

    def kind(self, start: Place, end: Place) -> int:
        return sum(self.distance(start, end) > length for length in self.lengths)

    def saddle(self, start: Place, end: Place) -> Fraction:
        return exact(self.saddles[self.kind(start, end)])


@dataclass(frozen=True)
class Alloy:
    """A solute that reaches as far as one jump. Energies of states and saddles include its site energy."""

    host: Host
    solute_energies: tuple[float, ...]
    # For each kind of jump: the energy of a pair that far apart, the saddle of their exchange, and the
    # mean change of the saddle where the vacancy makes such a jump next to the solute.
    bindings: tuple[float, ...]
    exchange_saddles: tuple[float, ...]
    saddle_changes: tuple[float, ...]

    def binding(self, solute: Place, vacancy: Place) -> Fraction:
        return exact(self.bindings[self.host.kind(solute, vacancy)])

    def pair_energy(self, solute: Place, vacancy: Place) -> Fraction:
        energy = exact(self.solute_energies[solute.site]) + exact(self.host.vacancy_energies[vacancy.site])
        return energy + (self.binding(solute, vacancy) if vacancy in self.host.neighbours(solute) else 0)

    def saddle(self, solute: Place, start: Place, end: Place) -> Fraction:
        host = self.host
        energy = host.saddle(start, end) + exact(self.solute_energies[solute.site])
        if {start, end}.isdisjoint(host.neighbours(solute)):
            return energy
        scatter = 0.04 * math.sin(host.distance(solute, start) * host.distance(solute, end))
        return energy + exact(self.saddle_changes[host.kind(start, end)]) + whole_mev(scatter)

    def exchange_saddle(self, solute: Place, vacancy: Place) -> Fraction:
        return exact(self.exchange_saddles[self.host.kind(solute, vacancy)])

    def document(self, analyze: Callable[[Json], Json]) -> Json:
        """Lists every class. The program only names one member of each."""
        host = self.host
        sites = [(host.species, position) for position in host.sites] + list(host.other_sites)
        document: Json = {
            "version": 1,
            "crystal": {
                "lattice": host.lattice,
                "sites": [{"species": species, "position": position} for species, position in sites],
            },
            "network": {"species": host.species, "cutoff": host.lengths[-1]},
        }
        for found in analyze(document)["classes"]:
            places = {role: host.place_at(position) for role, position in found["member"].items()}
            owner, field, numbers = self._entry(found["kind"], places)
            member = {role: [float(x) for x in host.position(place)] for role, place in places.items()}
            document.setdefault(owner, {}).setdefault(field, []).append(member | numbers)
        return document

    def _entry(self, kind: str, places: dict[str, Place]) -> tuple[str, str, Json]:
        def jump(saddle: Fraction, start: Fraction, frequency: int = JUMP_FREQUENCY) -> Json:
            return {"barrier": float(saddle - start), "frequency": frequency}

        host = self.host
        match kind, places:
            case "vacancySite", {"at": at}:
                return "vacancy", "sites", {"energy": host.vacancy_energies[at.site]}
            case "vacancyJump", {"from": start, "to": end}:
                energy = exact(host.vacancy_energies[start.site])
                return "vacancy", "jumps", jump(host.saddle(start, end), energy)
            case "soluteSite", {"at": at}:
                return "solute", "sites", {"energy": self.solute_energies[at.site]}
            case "pair", {"solute": solute, "vacancy": vacancy}:
                return "solute", "pairs", {"energy": float(self.binding(solute, vacancy))}
            case "soluteJump", {"solute": solute, "from": start, "to": end}:
                energy = self.pair_energy(solute, start)
                return "solute", "jumps", jump(self.saddle(solute, start, end), energy)
            case "exchange", {"solute": solute, "vacancy": vacancy}:
                saddle, energy = self.exchange_saddle(solute, vacancy), self.pair_energy(solute, vacancy)
                return "solute", "exchanges", jump(saddle, energy, EXCHANGE_FREQUENCY)
        raise ValueError(f"unknown class {kind} with {list(places)}")
