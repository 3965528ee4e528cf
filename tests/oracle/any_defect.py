"""Any point defect and one solute (docs/defects.md) as a resistor network, with no symmetry reduction.

A point is (kind of position, cell). A configuration is a sorted tuple of (species, point), where the species ""
marks a vacant host site. A pair state is (configuration, the solute's point), with the solute counted as a host atom.
"""

import itertools
from types import SimpleNamespace

import flint
import numpy as np
import scipy.sparse as sp
import spglib
from graded_green import green
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import cg

flint.ctx.prec = 300

KB = 8.617333262e-5  # eV/K
VACANT = ""


def add(cell, other):
    return tuple(a + b for a, b in zip(cell, other))


def neg(cell):
    return tuple(-a for a in cell)


def general(doc):
    """A vacancy document, written with `defect`."""
    if "defect" in doc:
        return doc
    species, vac, sol = doc["network"]["species"], doc["vacancy"], doc.get("solute", {})
    numbers = lambda e: {k: e[k] for k in ("energy", "prefactor", "barrier", "frequency", "dipole") if k in e}
    hop = lambda e, start, atom, **more: {
        "start": {"vacant": [start], **more},
        "moves": [{"from": atom, "to": start}],
        **numbers(e),
    }
    plain = [{"vacant": [s["position"]]} for s in doc["crystal"]["sites"] if s["species"] == species]
    return {
        **{k: doc[k] for k in ("crystal", "strain", "temperatures") if k in doc},
        "version": 2,
        "defect": {
            "states": plain + [{"vacant": [e["at"]], **numbers(e)} for e in vac.get("sites", [])],
            "jumps": [hop(e, e["from"], e["to"]) for e in vac["jumps"]],
        },
        "solute": {
            "replaces": species,
            "sites": sol.get("sites", []),
            "unlisted": sol.get("unlisted", "interpolated"),
            "states": [{"solute": e["solute"], "vacant": [e["vacancy"]], **numbers(e)} for e in sol.get("pairs", [])],
            "jumps": [hop(e, e["from"], e["to"], solute=e["solute"]) for e in sol.get("jumps", [])]
            + [hop(e, e["vacancy"], e["solute"], solute=e["solute"]) for e in sol.get("exchanges", [])],
        },
    }


def shift(items, R):
    return tuple((name, (k, add(cell, R))) for name, (k, cell) in items)


def shift_moves(moves, R):
    return tuple(((k, add(a, R)), (m, add(b, R))) for (k, a), (m, b) in moves)


class Geometry:
    """Every state and jump that the entries name, each with its entry and its dipole."""

    def __init__(self, doc):
        doc = self.doc = general(doc)
        self.A = np.array(doc["crystal"]["lattice"], float)
        self.dim, sites = len(self.A), doc["crystal"]["sites"]
        self.zero = (0,) * self.dim
        self.u = [np.array(s["position"], float) for s in sites]
        self.host = {k: s["species"] for k, s in enumerate(sites)}
        cell, names = np.eye(3) * 53.7, sorted(set(self.host.values()))
        cell[: self.dim, : self.dim] = self.A
        found = spglib.get_symmetry(
            (cell, [[*u, 0, 0][:3] for u in self.u], [names.index(s["species"]) for s in sites]), symprec=1e-6
        )
        self.ops = [
            (r[: self.dim, : self.dim], t[: self.dim]) for r, t in zip(found["rotations"], found["translations"])
        ]

        sol = doc.get("solute", {})
        self.states = self.expand(doc["defect"]["states"], lambda e, at: [self.anchored(self.configuration(e, at))[0]])
        self.index = {state: k for k, state in enumerate(self.states)}
        self.jumps = self.expand(doc["defect"]["jumps"], self.bare_keys)
        self.out = {state: [] for state in self.states}
        for start, moves in self.jumps:
            self.out[start].append(moves)
        moved = {self.species_at(start, a) for start, moves in self.jumps for a, _ in moves} & set(self.host.values())
        self.species = sol.get("replaces") or (moved.pop() if len(moved) == 1 else None)
        self.sites = [k for k, name in self.host.items() if name == self.species]
        self.site_entries = self.expand(sol.get("sites", []), lambda e, at: [at(e["at"])[0]])
        self.pair_entries = self.expand(sol.get("states", []), lambda e, at: [self.centred(*self.pair(e, at))[0]])
        self.pair_jumps = self.expand(sol.get("jumps", []), self.pair_keys)
        self.listed_out = {}
        for state, moves in self.pair_jumps:
            self.listed_out.setdefault(state, []).append(moves)

    def point(self, x):
        d = x - np.array(self.u)
        k = np.flatnonzero(np.abs(d - np.rint(d)).max(1) < 1e-5)
        if not len(k):
            self.u.append(x % 1)
            return self.point(x)
        return int(k[0]), tuple(int(v) for v in np.rint(d[k[0]]))

    def position(self, point):
        return (self.u[point[0]] + point[1]) @ self.A

    def centre(self, config):
        return np.mean([self.position(p) for _, p in config], 0)

    def expand(self, entries, keys):
        """A later entry replaces an earlier one. A dipole is averaged over the operations that give one member."""
        table = {}
        for e in entries:
            images = {}
            for r, t in self.ops:
                Q = self.A.T @ r @ np.linalg.inv(self.A.T)
                for key in keys(e, lambda x, r=r, t=t: self.point(r @ np.array(x, float) + t)):
                    images.setdefault(key, []).append(Q @ np.array(e.get("dipole", 0 * Q)) @ Q.T)
            table.update({key: (e, np.mean(P, 0) if "dipole" in e else None) for key, P in images.items()})
        return table

    def tidy(self, items):
        """An atom on a vacant site of its own species is no defect."""
        items = set(items)
        for name, p in list(items):
            if name == self.host.get(p[0]) and (VACANT, p) in items:
                items -= {(name, p), (VACANT, p)}
        return tuple(sorted(items))

    def configuration(self, e, at, more=()):
        return self.tidy(
            [(VACANT, at(x)) for x in e.get("vacant", [])]
            + [(a["species"], at(a["position"])) for a in e.get("atoms", [])]
            + list(more)
        )

    def pair(self, e, at):
        p = at(e["solute"])
        in_place = self.host.get(p[0]) == self.species and p not in [at(x) for x in e.get("vacant", [])]
        return self.configuration(e, at, [] if in_place else [(self.species, p)]), p

    def species_at(self, config, p):
        added = [name for name, q in config if q == p and name]
        assert added or (p[0] in self.host and (VACANT, p) not in config), "no atom to move"
        return added[0] if added else self.host[p[0]]

    def after(self, config, moves):
        items, names = set(config), [self.species_at(config, a) for a, _ in moves]
        for name, (a, _) in zip(names, moves):
            items = items - {(name, a)} if (name, a) in items else items | {(VACANT, a)}
        return self.tidy(items | {(name, b) for name, (_, b) in zip(names, moves)})

    def anchored(self, config):
        R = config[0][1][1]
        return shift(config, neg(R)), R

    def centred(self, config, p):
        return (shift(config, neg(p[1])), (p[0], self.zero)), p[1]

    def both_ways(self, config, e, at):
        moves = tuple(sorted((at(m["from"]), at(m["to"])) for m in e["moves"]))
        return [(config, moves), (self.after(config, moves), tuple(sorted((b, a) for a, b in moves)))]

    def bare_keys(self, e, at):
        ways = self.both_ways(self.configuration(e["start"], at), e, at)
        return [(start, shift_moves(moves, neg(R))) for config, moves in ways for start, R in [self.anchored(config)]]

    def pair_keys(self, e, at):
        config, p = self.pair(e["start"], at)
        ways = self.both_ways(config, e, at)
        ends = [self.centred(config, p), self.centred(ways[1][0], dict(ways[0][1]).get(p, p))]
        return [(state, shift_moves(moves, neg(R))) for (state, R), (_, moves) in zip(ends, ways)]

    def node(self, config):
        """(state, cell) of the lone defect, or None for a complex that exists only with the solute."""
        start, R = self.anchored(config)
        return (self.index[start], R) if start in self.index else None

    def bare_moves(self, config):
        start, R = self.anchored(config)
        return {shift_moves(moves, R): (start, moves) for moves in self.out.get(start, [])}

    def on_site(self, state):
        config, p = state
        return self.host.get(p[0]) == self.species and (VACANT, p) not in config


class Network:
    """Weights and conductances at one temperature and strain."""

    def __init__(self, g, T, strain=None):
        self.g, self.beta = g, 1 / (KB * T)
        self.strain = np.array(g.doc.get("strain", np.zeros((g.dim,) * 2)) if strain is None else strain, float)
        self.stretch = np.eye(g.dim) + self.strain
        nothing = np.zeros((g.dim,) * 2)
        level = lambda e, P: (self.boltzmann(e), nothing if P is None else P)
        self.state_level = {k: level(*v) for k, v in g.states.items()}
        self.site_level = {k: level(*g.site_entries.get(k, ({}, None))) for k in g.sites}
        self.count = len(g.sites) or 1
        self.z_defect = sum(self.strained(*v) for v in self.state_level.values()) / self.count
        self.z_solute = sum(self.strained(*v) for v in self.site_level.values()) / self.count
        self.no_state = 1, np.mean([P for _, P in self.state_level.values()], 0)
        self.no_site = 1, np.mean([P for _, P in self.site_level.values()] or [nothing], 0)
        self.saddle, self.c0 = {}, {}
        for (start, moves), (e, P) in g.jumps.items():
            end, R = g.anchored(g.after(start, moves))
            first = g.anchored(g.configuration(e["start"], lambda x: g.point(np.array(x, float))))[0]
            mean = (self.state_level[start][1] + self.state_level[end][1]) / 2
            self.saddle[start, moves] = self.state_level[first][0] * self.rate(e), mean if P is None else P
            key = g.index[start], g.index[end], R
            self.c0[key] = self.c0.get(key, 0) + self.strained(*self.saddle[start, moves]) / self.z_defect
        self.c0 = {k: c for k, c in self.c0.items() if c}
        self.m = SimpleNamespace(A=g.A @ self.stretch, dim=g.dim, n=len(g.states), jumps=list(self.c0))
        self.places, self.Dv = self.relax()

    def boltzmann(self, e):
        return e.get("prefactor", 1) * np.exp(-self.beta * e.get("energy", 0))

    def rate(self, e):
        return e.get("frequency", 1) * np.exp(-self.beta * e.get("barrier", 0))

    def strained(self, w, P):
        return w * np.exp(self.beta * np.sum(P * self.strain))

    def relax(self):
        """The harmonic position of each state, and the lone defect's diffusivity."""
        m = self.m
        lap, b = np.zeros((m.n, m.n)), np.zeros((m.n, m.dim))
        for (i, j, R), c in self.c0.items():
            if i != j:
                lap[i, i] += c
                lap[i, j] -= c
                b[i] += c * (R @ m.A)
        x = np.linalg.pinv(lap, rcond=1e-14, hermitian=True) @ b
        d = {k: k[2] @ m.A + x[k[1]] - x[k[0]] for k in self.c0}
        return x, sum(c * np.outer(d[k], d[k]) for k, c in self.c0.items()) / (2 * self.count)

    def harmonic(self):
        return self.places, self.Dv

    def level(self, state):
        """A pair state's weight and dipole, then those that an unlisted saddle follows; unstrained and not normalised."""
        g = self.g
        own = self.state_level.get(g.anchored(state[0])[0], self.no_state)
        site = self.site_level[state[1][0]] if g.on_site(state) else self.no_site
        assert g.node(state[0]) or state in g.pair_entries, "a jump ends in a complex that is not listed"
        e, P = g.pair_entries.get(state, ({}, None))
        weight, P = own[0] * site[0] * self.boltzmann(e), own[1] + site[1] if P is None else P
        bare_saddle = g.doc.get("solute", {}).get("unlisted") == "bare-saddle"
        return weight, P, *(site if bare_saddle else (weight / own[0], P - own[1]))

    def weight(self, state):
        return self.strained(*self.level(state)[:2]) / (self.z_defect * self.z_solute)

    def site_weight(self, k):
        return self.strained(*self.site_level.get(k, self.no_site)) / self.z_solute

    def place(self, config):
        node = self.g.node(config)
        return self.places[node[0]] + node[1] @ self.m.A if node else self.g.centre(config) @ self.stretch

    def edges(self, state):
        """(end state, conductance, the solute's and the defect's displacement) of each jump from a pair state."""
        g, (config, p) = self.g, state
        bare, a = g.bare_moves(config), self.level(state)
        for moves in {*bare, *g.listed_out.get(state, [])}:
            end_config, q = g.after(config, moves), dict(moves).get(p, p)
            end = g.centred(end_config, q)[0]
            b = self.level(end)
            c, P = None, (a[1] + b[1]) / 2
            if moves in bare:
                c, P0 = self.saddle[bare[moves]]
                c, P = c * np.sqrt(a[2] * b[2]), P0 + (a[3] + b[3]) / 2
            if (state, moves) in g.pair_jumps:
                e, listed = g.pair_jumps[state, moves]
                first = g.centred(*g.pair(e["start"], lambda x: g.point(np.array(x, float))))[0]
                c, P = self.level(first)[0] * self.rate(e), P if listed is None else listed
            if c and a[0] and b[0]:
                d = np.concatenate(
                    [(g.position(q) - g.position(p)) @ self.stretch, self.place(end_config) - self.place(config)]
                )
                yield end, self.strained(c, P) / (self.z_defect * self.z_solute), d

    def overlap(self):
        """The solutes that a lone defect displaces, less those that it holds, if the solute were a tracer."""
        g = self.g
        share = lambda name, p: (
            self.site_weight(p[0])
            if name == VACANT and g.host[p[0]] == g.species
            else -self.site_weight(None)
            if name == g.species
            else 0
        )
        return sum(
            self.strained(*level) * share(*item) for state, level in self.state_level.items() for item in state
        ) / (self.z_defect * self.count)

    def core(self):
        """The pair states that are listed, that hold the solute, or that are barred by it."""
        g = self.g
        touching = {
            g.centred(state, p)[0]
            for state in g.states
            for name, p in state
            if name == g.species or (name == VACANT and g.host[p[0]] == g.species)
        }
        pushing = {
            g.centred(state, a)[0] for state, moves in g.jumps for a, _ in moves if g.species_at(state, a) == g.species
        }
        return touching | pushing | set(g.pair_entries) | set(g.listed_out)

    def is_hole(self, state):
        config, p = state
        return (VACANT, p) in config and (self.g.species, p) not in config

    def in_sheet(self, state):
        return bool(self.g.node(state[0])) and self.g.host.get(state[1][0]) == self.g.species

    def bound(self):
        g, excess = self.g, 0
        for state in self.core():
            free = (
                self.strained(*self.state_level[g.anchored(state[0])[0]])
                / self.z_defect
                * self.site_weight(state[1][0])
                if self.in_sheet(state)
                else 0
            )
            excess += (0 if self.is_hole(state) else self.weight(state)) - free
        return excess / self.count + self.overlap()


def transport(net, order=14, depth=2):
    """Dv, Lss, Lsv, L1vv in angstrom^2 THz: the bordered Dyson system, solved in 300-bit arithmetic."""
    g, dim, core = net.g, net.g.dim, net.core()
    states = set(core)
    for config, p in core:
        if net.in_sheet((config, p)):
            states |= {(g.after(config, moves), p) for moves in g.bare_moves(config)}
    states = sorted(states)
    index, n = {a: k for k, a in enumerate(states)}, len(states)
    zeros = lambda *shape: np.full(shape, flint.arb(0), object)
    dL, full, b, direct = zeros(n, n), zeros(n, n), zeros(n, 2 * dim), zeros(2 * dim, 2 * dim)
    links = np.eye(n, dtype=bool)

    def edge(p, q, c, d, targets):  # half of the edge: the reverse jump brings the other half
        c, d = flint.arb(float(c)) / 2, np.array([flint.arb(float(x)) for x in d])
        for M in targets:
            M[p, p] += c
            M[q, q] += c
            M[p, q] -= c
            M[q, p] -= c
        b[p] += d * c
        b[q] -= d * c
        direct[:] += np.outer(d, d) * c

    for a, p in index.items():
        if net.in_sheet(a):
            for moves, key in g.bare_moves(a[0]).items():
                end = g.after(a[0], moves), a[1]
                if a in core or end in core:
                    c = net.strained(*net.saddle[key]) / net.z_defect * net.site_weight(a[1][0])
                    edge(p, index[end], -c, np.concatenate([np.zeros(dim), net.place(end[0]) - net.place(a[0])]), [dL])
        for end, c, d in [] if net.is_hole(a) else net.edges(a):
            if a in core or end in core:
                edge(p, index[end], c, d, [dL, full])
                links[p, index[end]] = True

    sheet = np.array([net.in_sheet(a) for a in states])
    S = np.array([a[1][0] for a in states])
    V, R = (np.array([(g.node(a[0]) or (0, g.zero))[k] for a in states]) for k in range(2))
    R[~sheet] = R[sheet][0]
    G = green(net, int(np.ptp(R, axis=0).max()), order, depth)
    same = (S[:, None] == S[None, :]) & sheet[:, None] & sheet[None, :]
    G0 = (
        G[(*np.moveaxis(R[None, :] - R[:, None] + len(G) // 2, -1, 0), V[:, None], V[None, :])]
        * same
        / np.array([net.site_weight(s) for s in S])[:, None]
    )
    inner = np.array([a in core for a in states])
    part = connected_components(links | (same & ~inner[:, None] & ~inner[None, :]), directed=False)[1]
    sheets = sorted(set(S[sheet]))
    part_of = [part[np.flatnonzero(sheet & ~inner & (S == s))[0]] for s in sheets]
    E = np.array([sheet & (S == s) for k, s in enumerate(sheets) if part_of[k] in part_of[:k]], float).reshape(-1, n).T
    k = E.shape[1]
    M = lambda a: flint.arb_mat(a.shape[0], a.shape[1], list(a.ravel()))
    back = lambda a: np.array(a.entries(), object).reshape(a.nrows(), a.ncols())
    stack = M(np.vstack([G0, E.T]))
    A = np.hstack([back(stack * M(dL)) + np.eye(n + k, n), np.vstack([-E, np.zeros((k, k))])])
    rhs, pinned = back(stack * M(b)), set(part_of)
    for p in np.flatnonzero(inner):
        A[p] = 0
        if part[p] in pinned:  # every jump of this state is known: its balance equation, as it is
            A[p, :n], rhs[p] = full[p] / full[p, p], b[p] / full[p, p]
        else:  # one state of each part that no sheet reaches, the holes among them
            A[p, p], rhs[p] = 1, 0
            pinned.add(part[p])
    eta = back(M(A).solve(M(rhs), algorithm="approx"))[:n]
    L = np.array([[float(x) for x in row] for row in direct - back(M(b.T) * M(eta))]) / net.count
    return np.array([net.Dv, L[:dim, :dim], L[:dim, dim:], L[dim:, dim:] + net.Dv * net.overlap()])


def finite(net, size):
    """Lss, Lsv, L1vv from the master equation in a periodic cell. No Green function."""
    g = net.g
    cells = list(itertools.product(range(-(size // 2), size - size // 2), repeat=g.dim))

    def wrap(state):
        R = g.anchored(state[0])[1]
        return (
            (shift(state[0], tuple((x + size // 2) % size - size // 2 - x for x in R)), state[1])
            if net.in_sheet(state)
            else state
        )

    states = {(shift(state, R), (s, g.zero)) for state in g.states for R in cells for s in g.sites} | net.core()
    index = {a: k for k, a in enumerate(a for a in states if not net.is_hole(a))}
    starts, ends, C, D = map(
        np.array, zip(*((k, index[wrap(end)], c, d) for a, k in index.items() for end, c, d in net.edges(a)))
    )
    W = sp.csr_matrix((C, (starts, ends)), (len(index),) * 2)
    lap = sp.diags(np.asarray(W.sum(1)).ravel()) - W
    scale = sp.diags(1 / np.where(lap.diagonal() > 0, lap.diagonal(), 1))
    for x in range(2 * g.dim):
        eta = cg(
            lap,
            np.bincount(starts, C * D[:, x], len(index)),
            rtol=0,
            atol=1e-11 * np.abs(C[:, None] * D).max(),
            M=scale,
            maxiter=5000,
        )[0]
        D[:, x] += eta[ends] - eta[starts]
    L, d = (D * C[:, None]).T @ D / (2 * net.count), g.dim
    return np.array([L[:d, :d], L[:d, d:], L[d:, d:] - net.Dv * (net.count * len(cells) - net.overlap())])


def extrapolated(net, sizes):
    powers = ([0, 3, 5, 6, 7, 8] if net.g.dim == 3 else [0, 2, 4, 6, 8, 10])[: len(sizes)]
    fit = np.linalg.inv(np.array([[(sizes[0] / L) ** p for p in powers] for L in sizes]))[0]
    return sum(w * finite(net, L) for w, L in zip(fit, sizes))


def strain_response(g, T, solve=transport, h=4e-4):
    """[..., k, m] is the derivative by the strain's (k, m) element, from a five-point stencil."""
    slopes = {}
    for k, m in itertools.combinations_with_replacement(range(g.dim), 2):
        unit = np.zeros((g.dim,) * 2)
        unit[k, m] += 0.5
        unit[m, k] += 0.5
        at = lambda x, unit=unit: solve(Network(g, T, np.array(g.doc.get("strain", 0)) + x * h * unit))
        slopes[k, m] = slopes[m, k] = (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * h)
    return np.stack([np.stack([slopes[k, m] for m in range(g.dim)], -1) for k in range(g.dim)], -2)


def relaxation(net):
    """(rate in THz, strength in eV^2) of each way in which the lone defect's states come to equilibrium and strain sees it."""
    levels = [net.state_level[state] for state in net.g.states]
    p = np.array([net.strained(*level) for level in levels]) / net.z_defect
    lap = np.zeros((len(p),) * 2)
    for (i, j, _), c in net.c0.items():
        lap[i, i] += c * (i != j)
        lap[i, j] -= c * (i != j)
    rates, shapes = np.linalg.eigh(lap / np.sqrt(np.outer(p, p)))
    pulls = np.einsum("i,im,ikl->mkl", np.sqrt(p / p.sum()), shapes, [P for _, P in levels])
    modes = {}
    for rate, F in zip(rates, pulls):
        if rate > 1e-12 * rates[-1] and np.abs(F).max() > 1e-9:
            rate = next((r for r in modes if abs(r / rate - 1) < 1e-9), rate)
            modes[rate] = modes.get(rate, 0) + np.multiply.outer(F, F)
    return sorted(modes.items())
