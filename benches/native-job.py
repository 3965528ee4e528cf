"""Times a program: `native-job.py WINDOW CAP OUTPUT COMMAND...`, with times in seconds.

It is run again and again for WINDOW, and stopped if one run passes CAP. What it prints goes to the file OUTPUT.
This is Python because Node cannot ask for a child's peak memory. Linux counts that from before the child's exec, so
it is never below this script's own, about 10 MB.
"""

import json
import resource
import subprocess
import sys
import threading
import time

window, cap = map(float, sys.argv[1:3])
output, *command = sys.argv[3:]
times, end = [], time.perf_counter() + window
while time.perf_counter() < end:
    with open(output, "wb") as file:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL)
        # A wait with a timeout would poll, and so round short times up.
        stopper = threading.Timer(cap, child.kill)
        stopper.start()
        code = child.wait()
        times.append(time.perf_counter() - start)
        stopper.cancel()
    if times[-1] >= cap:
        print(json.dumps({"ms": 1000 * cap, "capped": True}))
        sys.exit()
    if code not in (0, 1):
        sys.exit(f"{command[0]} ended with code {code}")

bytes_per_unit = 1 if sys.platform == "darwin" else 1024
megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * bytes_per_unit / 2**20
print(json.dumps({"ms": 1000 * sorted(times)[(len(times) - 1) // 2], "megabytes": megabytes}))
