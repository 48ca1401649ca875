#!/usr/bin/python3
"""Prints scikit-learn's answers to the seeded problem of tests/stats/test-elastic-net.c."""

import numpy as np
from sklearn.linear_model import ElasticNet
from sklearn.svm import NuSVR

ROWS, COLUMNS = 60, 90


def uniform(count: int) -> np.ndarray:
    """The test's own linear congruential sequence, from -0.5 to 0.5."""
    state, values = 7, []
    for _ in range(count):
        state = (1664525 * state + 1013904223) % 2**32
        values.append(state / 2**32 - 0.5)
    return np.array(values)


def main() -> None:
    draws = uniform(ROWS * (COLUMNS + 2)).reshape(ROWS, -1)
    x = (draws[:, 2:] + 0.7 * draws[:, :1]).astype(np.float32).astype(float)
    y = 3 + 2 * x[:, 0] - 3 * x[:, 1] + x[:, 2] + 0.5 * draws[:, 1]
    z = (x - x.mean(0)) / x.std(0)
    for penalty, mixing in ((0.1, 0.8), (0.04, 1.0), (0.4, 0.3)):
        weights = ElasticNet(alpha=penalty, l1_ratio=mixing, tol=1e-14, max_iter=10**6).fit(z, y).coef_
        print(penalty, mixing, ", ".join(f"[{i}] = {weights[i]:.6f}" for i in np.flatnonzero(weights)))
    svr = NuSVR(nu=0.5, C=2, gamma=0.4 / COLUMNS, tol=1e-6).fit(z, (y - y.mean()) / y.std())
    print(", ".join(f"{value:.4f}" for value in svr.predict(z[:11]) * y.std() + y.mean()))


if __name__ == "__main__":
    main()
