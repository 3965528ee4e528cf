"""The Green function of a periodic network, by cubature that is graded toward its pole."""

import itertools

import numpy as np
from scipy.sparse.csgraph import connected_components


def inverse(M):
    """Batched Gauss-Jordan without pivoting (the matrices are positive definite), in the dtype given."""
    M = M.copy()
    for k in range(M.shape[-1]):
        p = 1 / M[..., k, k]
        row, col = M[..., k, :] * p[..., None], M[..., :, k].copy()
        M -= col[..., :, None] * row[..., None, :]
        M[..., k, :], M[..., :, k], M[..., k, k] = row, -col * p[..., None], p
    return M


def networks(m):
    link = np.zeros((m.n, m.n))
    for i, j, _ in m.jumps:
        link[i, j] = 1
    return connected_components(link)[1]


def green(r, reach, order=20, depth=2):
    """G[cell + reach][i, j], the inverse of the bare conductance Laplacian. In 2D, up to a constant per network.

    Boxes shrink toward the pole along the cell's axes, so weakly joined planes or chains must lie along those axes.
    Trust a value only where two orders and depths agree.
    """
    m, d = r.m, r.m.dim
    inv = np.linalg.inv(m.A)
    length = np.sqrt(np.diag(inv.T @ r.harmonic()[1] @ inv))
    x, w = np.polynomial.legendre.leggauss(order)
    x, w = (x + 1) / 2, w / 2
    cells = np.arange(-reach, reach + 1)
    same = networks(m)[:, None] == networks(m)[None, :]

    def resolvent(q, precise):
        q = q.astype(np.longdouble) if precise else q
        M = np.zeros((len(q), m.n, m.n), np.clongdouble if precise else complex)
        for (i, j, R), c in r.c0.items():
            M[:, i, i] += c
            M[:, i, j] -= c * np.exp(1j * (q @ np.array(R)))
        return inverse(M) if precise else np.linalg.inv(M)

    G = np.zeros((len(cells),) * d + (m.n, m.n))
    half = lambda s: np.minimum(np.pi, s / length)
    s, floor = np.pi * length.max(), np.pi * length.min() / 2**depth
    while s > floor:
        outer, inner = half(s), half(s / 2)
        axes = [[(-a, a)] + ([(a, b), (-b, -a)] if b > a * (1 + 1e-12) else []) for a, b in zip(inner, outer)]
        for pick in itertools.product(*(range(len(a)) for a in axes)):
            if next((p for p in pick if p), 2) == 2:  # the inner box, or the mirror image of a box that counts twice
                continue
            rules = []
            for (lo, hi), p in zip((a[p] for a, p in zip(axes, pick)), pick):
                parts = 1 if p else 2
                rules.append(
                    (
                        np.concatenate([lo + (hi - lo) * (k + x) / parts for k in range(parts)]),
                        np.tile(w, parts) * (hi - lo) / parts,
                    )
                )
            q = np.stack(np.meshgrid(*(n for n, _ in rules), indexing="ij"), -1)
            f = resolvent(q.reshape(-1, d), s < 0.1 * length.max()).astype(complex).reshape(q.shape[:-1] + (m.n, m.n))
            for k, (nodes, weights) in enumerate(rules):
                f = np.moveaxis(np.tensordot(weights * np.exp(-1j * np.outer(cells, nodes)), f, (1, k)), 0, k)
            G += 2 * f.real
        s /= 2
    h = half(s)
    u, wu = np.concatenate([x - 1, x]), np.tile(w, 2)
    for axis in range(d):  # Duffy pyramids with their tips at the pole
        for t, wt in zip(x, w):
            rules = [
                (np.array([t * h[k]]), np.array([wt * h[k]])) if k == axis else (t * h[k] * u, t * h[k] * wu)
                for k in range(d)
            ]
            q = np.stack(np.meshgrid(*(n for n, _ in rules), indexing="ij"), -1)
            f = resolvent(q.reshape(-1, d), True).astype(complex).reshape(q.shape[:-1] + (m.n, m.n))
            for k, (nodes, weights) in enumerate(rules):
                f = np.moveaxis(np.tensordot(weights * np.exp(-1j * np.outer(cells, nodes)), f, (1, k)), 0, k)
            G += 2 * f.real
    return G * same / (2 * np.pi) ** d
