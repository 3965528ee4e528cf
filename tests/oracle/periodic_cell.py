"""The master equation of one solute and one vacancy in a periodic cell, in long floats and without symmetry.

The Onsager matrix is the least value of Σ c (d + Δη)(d + Δη)ᵀ over potentials η on the pair's states. The
sum is over jumps, c is a jump's conductance, and d holds the displacements of the solute and the vacancy.

`PairNetwork.direct` does just that, with every state an unknown. But a vacancy runs √(ratio of rates) sites
along a fast chain before it leaves, so the cell must be longer still. `PairNetwork.reduced` finds the same
minimum for such a cell by first eliminating the states that the solute does not touch. That step is exact
algebra on the finite cell, so the two must agree on any cell that is small enough for both.
"""

import itertools
import math
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from alloy import EXCHANGE_FREQUENCY, JUMP_FREQUENCY, Alloy, Cell, Host, Place, exact
from flint import acb, acb_mat, arb, arb_mat, ctx

# Only midpoints are used: the radii of ball arithmetic grow far faster than the true rounding error.
ctx.prec = 768

BOLTZMANN = Fraction("8.617333262e-5")
# A cell this long is endless for ratios of rates up to 1e50 or so.
ENDLESS = 2**128
# Every state leaks to ground by this share of the weakest conductance, which fixes the potentials' free
# constants. The leaks of a whole cell together must be negligible, or they would bypass slow exchanges.
LEAK = 2.0**-100 / ENDLESS


class Edge(NamedTuple):
    """A jump in one direction. Both directions are listed, each with half the conductance."""

    start: Hashable
    end: Hashable
    conductance: arb
    displacement: Sequence[arb]


def real(number: Fraction) -> arb:
    return (arb(number.numerator) / number.denominator).mid()


def solve(matrix: arb_mat, right: arb_mat) -> arb_mat:
    return matrix.mid().solve(right.mid(), algorithm="approx").mid()


def inverse(matrix: arb_mat) -> arb_mat:
    size = matrix.nrows()
    return solve(matrix, arb_mat([[int(i == j) for j in range(size)] for i in range(size)]))


def block(matrix: arb_mat, row: int, column: int, size: int) -> arb_mat:
    return arb_mat([[matrix[row + i, column + j] for j in range(size)] for i in range(size)])


class QuadraticForm:
    """Σ c (d + Δη)(d + Δη)ᵀ = constant + biasᵀη + ηᵀbias + ηᵀ laplacian η, with a row of η for each state."""

    def __init__(self, edges: Sequence[Edge], leak: arb) -> None:
        states = dict.fromkeys(state for edge in edges for state in (edge.start, edge.end))
        self.index = {state: k for k, state in enumerate(states)}
        size, width = len(states), len(edges[0].displacement)
        self.laplacian, self.bias = arb_mat(size, size), arb_mat(size, width)
        self.constant = arb_mat(width, width)
        for k in range(size):
            self.laplacian[k, k] = leak
        for start, end, conductance, displacement in edges:
            column = arb_mat(width, 1, displacement)
            self.constant += column * column.transpose() * conductance
            ends = ((self.index[start], -1), (self.index[end], 1))
            for row, sign in ends:
                for other, other_sign in ends:
                    self.laplacian[row, other] += conductance * (sign * other_sign)
                for axis, length in enumerate(displacement):
                    self.bias[row, axis] += conductance * length * sign

    def potentials(self) -> arb_mat:
        return -solve(self.laplacian, self.bias)

    def minimum(self) -> arb_mat:
        return (self.constant + self.bias.transpose() * self.potentials()).mid()


class Ring:
    """The potentials along a ring of 2ᵏ equal slabs, for a unit current into each site of slab 0.

    Slab z obeys back·x(z − 1) + own·x(z) + ahead·x(z + 1) = 0. Solving that for the odd slabs leaves a
    ring of half as many, with equations of the same form.
    """

    def __init__(self, back: acb_mat, own: acb_mat, ahead: acb_mat, length: int) -> None:
        if length.bit_count() != 1:
            raise ValueError("the cell's length must be a power of two")
        size = own.nrows()
        identity = acb_mat([[int(i == j) for j in range(size)] for i in range(size)])
        self.length = length
        self.halvings: list[tuple[acb_mat, acb_mat]] = []
        while 2 ** len(self.halvings) < self.length:
            negative_inverse = own.solve(-identity, algorithm="approx").mid()
            from_back, from_ahead = (negative_inverse * back).mid(), (negative_inverse * ahead).mid()
            self.halvings.append((from_back, from_ahead))
            own = (own + back * from_ahead + ahead * from_back).mid()
            back, ahead = (back * from_back).mid(), (ahead * from_ahead).mid()
            # Once the remaining slabs no longer feel each other, a longer ring gives the same digits.
            if len(self.halvings) > 4 and all(abs(x) < 2.0**-ctx.prec for x in from_back.entries()):
                self.length = 2 ** len(self.halvings)
        self.known = {0: (back + own + ahead).solve(identity, algorithm="approx").mid()}

    def potentials(self, slab: int) -> acb_mat:
        slab %= self.length
        if slab not in self.known:
            stride = slab & -slab
            from_back, from_ahead = self.halvings[stride.bit_length() - 1]
            behind, before = self.potentials(slab - stride), self.potentials(slab + stride)
            self.known[slab] = (from_back * behind + from_ahead * before).mid()
        return self.known[slab]


class BareNetwork:
    """The lone vacancy at one temperature."""

    def __init__(self, host: Host, temperature: int) -> None:
        self.host, self.temperature = host, temperature
        self.mean_weight = self.mean_boltzmann(host.vacancy_energies)
        self.jumps = [
            (start, end, self.half_conductance(host.saddle(start, end), JUMP_FREQUENCY))
            for start in host.homes
            for end in host.neighbours(start)
        ]
        conductances = [conductance for _, _, conductance in self.jumps]
        self.ratio = float(max(conductances) / min(conductances))
        self.leak = min(conductances) * LEAK
        edges = [Edge(start.site, end.site, c, self.step(start, end)) for start, end, c in self.jumps]
        form = QuadraticForm(edges, self.leak)
        self.diffusivity = form.minimum()
        potentials = form.potentials().tolist()
        self.site_potentials = [potentials[form.index[home.site]] for home in host.homes]
        # How many cells apart, along each axis, two states near one solute can lie.
        self.reach = [0] * host.dimension
        for home in host.homes:
            cells = [place.cell for place in self.within_two_jumps(home)]
            self.reach = [max(most, max(axis) - min(axis)) for most, axis in zip(self.reach, zip(*cells))]
        self._responses: dict[Cell, dict[Cell, arb_mat]] = {}

    def boltzmann(self, energy: Fraction) -> arb:
        return real(-energy / (BOLTZMANN * self.temperature)).exp().mid()

    def mean_boltzmann(self, energies: Sequence[float]) -> arb:
        return sum((self.boltzmann(exact(energy)) for energy in energies), arb()) / len(energies)

    def half_conductance(self, saddle: Fraction, frequency: int) -> arb:
        """Per site of the cell."""
        return (self.boltzmann(saddle) * frequency / (self.mean_weight * 2 * len(self.host.sites))).mid()

    def step(self, start: Place, end: Place) -> list[arb]:
        return [real(x) for x in self.host.step(start, end)]

    def within_two_jumps(self, place: Place) -> list[Place]:
        near = self.host.neighbours(place)
        return sorted({*near, *(end for start in near for end in self.host.neighbours(start))})

    def ring(self, wave: Sequence[Fraction], length: int) -> Ring:
        """For potentials that vary across the cell as exp(2πi wave·cell).

        Where only very slow jumps join two nets, a vacancy that the solute moves from one to the other
        finds its way back in the endless crystal, but not in any cell of a width that can be solved. So
        such a host has those jumps eased in the uniform wave. That is one wave of n², and leaves the limit
        of wide cells as it is.
        """
        ceiling = None if any(wave) else self.host.highest_uniform_saddle
        least = arb() if ceiling is None else self.half_conductance(exact(ceiling), JUMP_FREQUENCY)
        size = len(self.host.sites)
        blocks = {slab: acb_mat(size, size) for slab in (-1, 0, 1)}
        for site in range(size):
            blocks[0][site, site] = self.leak
        for start, end, conductance in self.jumps:
            half = max(conductance, least)
            blocks[0][start.site, start.site] += 2 * half
            blocks[end.cell[0]][start.site, end.site] -= 2 * half * phase(wave, end.cell[1:])
        return Ring(blocks[-1].mid(), blocks[0].mid(), blocks[1].mid(), length)

    def responses(self, shape: Cell) -> dict[Cell, arb_mat]:
        """By cell, the potential at each of its sites (row) for a unit current into a site of cell 0.

        The equations are circulant across the periodic cell, so a discrete Fourier transform splits them
        into one small ring for each wave. Opposite waves are complex conjugates.
        """
        if shape in self._responses:
            return self._responses[shape]
        length, *widths = shape
        size, slabs = len(self.host.sites), range(self.reach[0] + 1)
        offsets = list(itertools.product(*(range(-most, most + 1) for most in self.reach[1:])))
        phases, amplitudes = [], []
        for wave in itertools.product(*([Fraction(k, width) for k in range(width)] for width in widths)):
            opposite = tuple(-x % 1 for x in wave)
            if wave <= opposite:
                ring = self.ring(wave, length)
                amplitudes.append([x for slab in slabs for x in ring.potentials(slab).entries()])
                phases.append([phase(wave, offset) * len({wave, opposite}) for offset in offsets])
        sums = (acb_mat(phases).transpose() * acb_mat(amplitudes)).real / math.prod(widths)
        responses = self._responses[shape] = {}
        for offset, row in zip(offsets, sums.mid().tolist()):
            for slab in slabs:
                response = arb_mat(size, size, row[slab * size**2 : (slab + 1) * size**2])
                responses[(slab, *offset)] = response
                responses[(-slab, *(-x for x in offset))] = response.transpose()
        return responses

    def laplacian_on(self, places: Sequence[Place], shape: Cell) -> arb_mat:
        """What is left of the cell's Laplacian when all other places are eliminated: (A⁻¹ on places)⁻¹."""
        responses = self.responses(shape)
        return inverse(
            arb_mat([[responses[a.seen_from(b).cell][a.site, b.site] for b in places] for a in places])
        )


@cache
def bare_network(host: Host, temperature: int) -> BareNetwork:
    """Shared between the solutes of one host."""
    return BareNetwork(host, temperature)


@cache
def root_of_unity(turns: Fraction) -> acb:
    return acb(real(2 * turns)).exp_pi_i().mid()


def phase(wave: Iterable[Fraction], cell: Cell) -> acb:
    return root_of_unity(sum((k * n for k, n in zip(wave, cell)), Fraction()) % 1)


class PairNetwork:
    """A state is the solute's site, always in cell 0, and the vacancy's place.

    Results are the matrix [[Lss, Lsv], [Lsvᵀ, L1vv]] in Å²·THz. A cell's shape counts unit cells along
    each lattice vector.
    """

    def __init__(self, alloy: Alloy, temperature: int) -> None:
        self.alloy, self.host = alloy, alloy.host
        self.bare = bare = bare_network(alloy.host, temperature)
        self.mean_weight = bare.mean_boltzmann(alloy.solute_energies)
        self.weights = [bare.boltzmann(exact(energy)) / self.mean_weight for energy in alloy.solute_energies]
        self.at_rest = [arb()] * self.host.dimension
        self.changes = [edge for solute in self.host.homes for edge in self._changes_around(solute)]

    def jump(self, solute: Place, start: Place, end: Place) -> Edge:
        """A jump onto the solute's place is an exchange."""
        step = self.bare.step(start, end)
        if end == solute:
            half = self.bare.half_conductance(self.alloy.exchange_saddle(solute, start), EXCHANGE_FREQUENCY)
            arrival, solute_step = (start.site, solute.seen_from(start)), [-x for x in step]
        else:
            half = self.bare.half_conductance(self.alloy.saddle(solute, start, end), JUMP_FREQUENCY)
            arrival, solute_step = (solute.site, end), self.at_rest
        return Edge((solute.site, start), arrival, half / self.mean_weight, solute_step + step)

    def _lone_vacancies(self, count: int) -> arb_mat:
        """The part of `count` lone vacancies, less those that would sit on the solute."""
        bare, dimension = self.bare, self.host.dimension
        vacancy_weights = [bare.boltzmann(exact(e)) / bare.mean_weight for e in self.host.vacancy_energies]
        overlap = sum((s * v for s, v in zip(self.weights, vacancy_weights)), arb()) / len(self.weights)
        matrix = arb_mat(2 * dimension, 2 * dimension)
        for i, j in itertools.product(range(dimension), repeat=2):
            matrix[dimension + i, dimension + j] = bare.diffusivity[i, j] * (count - overlap)
        return matrix

    def smallest_shape(self) -> Cell:
        """The least cell in which no two states near the solute coincide."""
        length, *widths = (most + 1 for most in self.bare.reach)
        return (2 ** (length - 1).bit_length(), *widths)

    def direct(self, shape: Cell) -> arb_mat:
        def wrapped(state: Hashable) -> Hashable:
            assert isinstance(state, tuple)
            site, place = state
            return site, place.site, tuple(index % count for index, count in zip(place.cell, shape))

        edges = []
        for solute in self.host.homes:
            cells = [place.cell for place in self.bare.within_two_jumps(solute)]
            ranges = [range(min(axis), min(axis) + count) for axis, count in zip(zip(*cells), shape)]
            places = [home.moved(cell) for cell in itertools.product(*ranges) for home in self.host.homes]
            for start in places:
                for end in self.host.neighbours(start) if start != solute else []:
                    edge = self.jump(solute, start, end)
                    edges.append(edge._replace(start=wrapped(edge.start), end=wrapped(edge.end)))
        total = QuadraticForm(edges, self.bare.leak * min(self.weights)).minimum()
        return total - self._lone_vacancies(math.prod(shape) * len(self.host.sites))

    def _changes_around(self, solute: Place) -> Iterable[Edge]:
        """The true jumps near the solute, and the bare ones that they replace with negative conductance.

        The lone vacancy's best potentials are added to the displacements. That only shifts η, and it
        makes the sum over all bare jumps the lone vacancies' part plus ηᵀAη, with no linear term.
        """
        bare, near = self.bare, {solute, *self.host.neighbours(solute)}

        def shifted(edge: Edge, start: int, end: int) -> Edge:
            shift = [b - a for a, b in zip(bare.site_potentials[start], bare.site_potentials[end])]
            return edge._replace(
                displacement=[x + y for x, y in zip(edge.displacement, self.at_rest + shift)]
            )

        for start in bare.within_two_jumps(solute):
            for end in self.host.neighbours(start):
                if start in near or end in near:
                    half = bare.half_conductance(self.host.saddle(start, end), JUMP_FREQUENCY)
                    states = (solute.site, start), (solute.site, end)
                    removed = Edge(
                        *states, -half * self.weights[solute.site], self.at_rest + bare.step(start, end)
                    )
                    yield shifted(removed, start.site, end.site)
                    if start != solute:
                        yield shifted(self.jump(solute, start, end), start.site, end.site)

    def reduced(self, shape: Cell) -> arb_mat:
        form = QuadraticForm(self.changes, leak=arb())
        for solute, weight in zip(self.host.homes, self.weights):
            places = self.bare.within_two_jumps(solute)
            rows = [form.index[solute.site, place] for place in places]
            laplacian = self.bare.laplacian_on(places, shape) * weight
            for (i, row), (j, column) in itertools.product(enumerate(rows), repeat=2):
                form.laplacian[row, column] += laplacian[i, j]
        return form.minimum() - self._lone_vacancies(0)

    def uncorrelated(self) -> arb_mat:
        """Lss of the solute's own walk over the sites, with the exchange conductances."""
        edges = [
            Edge(
                solute.site,
                vacancy.site,
                self.jump(solute, vacancy, solute).conductance,
                self.bare.step(solute, vacancy),
            )
            for solute in self.host.homes
            for vacancy in self.host.neighbours(solute)
        ]
        return QuadraticForm(edges, self.bare.leak * min(self.weights)).minimum()
