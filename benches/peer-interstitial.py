"""Times the interstitial calculator of the `onsager` package, through its public interface.

Reads a call and a problem with one class of interstitial and one of jumps as JSON. Writes the seconds for the set-up and all
its temperatures, and at the first the diffusivity for `solve`, or the elastodiffusion tensor for `strainResponse`, in m²/s.
"""

import json
import sys
import time

import numpy as np
from onsager import OnsagerCalc, crystal

BOLTZMANN = 8.617333262e-5

job = json.load(sys.stdin)
problem = job["problem"]
lattice = np.array(problem["crystal"]["lattice"])
[jump] = problem["defect"]["jumps"]
[move] = jump["moves"]
length = np.linalg.norm(np.subtract(move["to"], move["from"]) @ lattice)

started = time.perf_counter()
host = crystal.Crystal(lattice.T, [[np.array(site["position"], float) for site in problem["crystal"]["sites"]]])
in_host = np.linalg.solve(host.lattice, np.array(move["from"]) @ lattice)
filled = host.addbasis(host.Wyckoffpos(in_host))
peer = OnsagerCalc.Interstitial(filled, 1, filled.sitelist(1), filled.jumpnetwork(1, 1.01 * length))
[(site, _), step] = peer.jumpnetwork[0][0]


def turned(dipole, site, step=None):
    """A dipole of our member, on the member that the peer takes: one of its sites, and a jump's step from that."""
    start, own_step = np.array(move["from"]) @ lattice, np.subtract(move["to"], move["from"]) @ lattice
    for operation in filled.G:
        cells = np.linalg.solve(filled.lattice, filled.g_cart(operation, start)) - filled.basis[1][site]
        is_along = step is None or np.allclose(filled.g_direc(operation, own_step), step)
        if np.allclose(cells, np.rint(cells)) and is_along:
            return filled.g_tensor(operation, np.array(dipole))
    raise ValueError("The peer's member is no image of ours.")


betas = [1 / (BOLTZMANN * kelvin) for kelvin in problem["temperatures"]]
if job["call"] == "solve":
    results = [peer.diffusivity([1.0], [0.0], [jump["frequency"]], [beta * jump["barrier"]]) for beta in betas]
else:
    of_state = turned(problem["defect"]["states"][0]["dipole"], peer.sitelist[0][0])
    of_saddle = turned(jump["dipole"], site, step)
    results = [
        peer.elastodiffusion(
            [1.0], [0.0], [beta * of_state], [jump["frequency"]], [beta * jump["barrier"]], [beta * of_saddle]
        )[1]
        for beta in betas
    ]
json.dump({"seconds": time.perf_counter() - started, "Dv": (results[0] * 1e-8).tolist()}, sys.stdout)
