"""Times the interstitial calculator of the `onsager` package, through its public interface.

Reads a problem with one class of interstitial and one of jumps as JSON. Writes the seconds for the set-up and all its
temperatures, and the diffusivity at the first, in m²/s.
"""

import json
import sys
import time

import numpy as np
from onsager import OnsagerCalc, crystal

BOLTZMANN = 8.617333262e-5

problem = json.load(sys.stdin)
lattice = np.array(problem["crystal"]["lattice"])
[jump] = problem["defect"]["jumps"]
[move] = jump["moves"]
length = np.linalg.norm(np.subtract(move["to"], move["from"]) @ lattice)

started = time.perf_counter()
host = crystal.Crystal(lattice.T, [[np.array(site["position"], float) for site in problem["crystal"]["sites"]]])
in_host = np.linalg.solve(host.lattice, np.array(move["from"]) @ lattice)
filled = host.addbasis(host.Wyckoffpos(in_host))
peer = OnsagerCalc.Interstitial(filled, 1, filled.sitelist(1), filled.jumpnetwork(1, 1.01 * length))
results = [
    peer.diffusivity([1.0], [0.0], [jump["frequency"]], [jump["barrier"] / (BOLTZMANN * kelvin)])
    for kelvin in problem["temperatures"]
]
json.dump({"seconds": time.perf_counter() - started, "Dv": (results[0] * 1e-8).tolist()}, sys.stdout)
