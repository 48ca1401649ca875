#!/usr/bin/python3
"""Prints scikit-learn's best time, on one core or all, for the matrix of bench-forest.c."""

import sys
from functools import partial
from timeit import repeat

import numpy as np
from sklearn.ensemble import RandomForestClassifier

if __name__ == "__main__":
    rows = np.fromfile(sys.argv[1], dtype=np.float32).reshape(-1, 172)
    forests = (RandomForestClassifier(50, n_jobs=jobs) for jobs in (1, -1))
    fits = (partial(forest.fit, rows, np.arange(len(rows)) % 2) for forest in forests)
    print(min(min(repeat(fit, number=1, repeat=3)) for fit in fits))
