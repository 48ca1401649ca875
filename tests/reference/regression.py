#!/usr/bin/python3
"""Prints the reference values of tests/stats/test-agreement.c for least squares, by the textbook formulas."""

import numpy as np
from scipy import stats

rows = np.arange(15)
design = np.column_stack([np.ones(15), np.sin(rows), rows**2 / 10])
target = np.cos(3 * rows) * (1 + rows / 5) + rows / 4
for name, weights in [("plain", np.ones(15)), ("weighted", 1 + rows % 3)]:
    x, y = design * np.sqrt(weights)[:, None], target * np.sqrt(weights)
    inverse = np.linalg.inv(x.T @ x)
    values = inverse @ x.T @ y
    residuals, leverages = y - x @ values, np.diag(x @ inverse @ x.T)
    classic = np.sqrt(np.diag(inverse) * (residuals @ residuals) / 12)
    robust = np.sqrt(np.diag(inverse @ x.T @ np.diag((residuals / (1 - leverages)) ** 2) @ x @ inverse))
    for label, numbers in [("values", values), ("classic", classic), ("hc3", robust)]:
        print(name, label, ", ".join(f"{number:.10f}" for number in numbers))
    print(name, "ci_high", values[1] + stats.t.ppf(0.975, 12) * classic[1], "leverage", leverages[14])
