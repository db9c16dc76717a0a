"""Times one case of a peer script. Arguments: the case's name, then one file of raw doubles for each input."""
import statistics
import sys
import time

import numpy as np


def run(cases):
    work = cases[sys.argv[1]]
    inputs = [np.fromfile(path) for path in sys.argv[2:]]
    answer = work(*inputs)
    seconds = []
    while sum(seconds) < 1 or len(seconds) < 3:
        start = time.perf_counter()
        work(*inputs)
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds), *(repr(float(value)) for value in np.ravel(answer)))
