#!/usr/bin/python3
"""Writes classifiers.json: SciPy's and scikit-learn's answers to the seeded problems of
tests/dsp/test-spectral-features.c and tests/stats/test-classifiers.c."""

import json
from pathlib import Path

import numpy as np
from scipy import fft, ndimage, signal
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier, NearestNeighbors


def uniform(count: int) -> np.ndarray:
    """The sequence of tw_test_uniform()."""
    state, values = 7, []
    for _ in range(count):
        state = (1664525 * state + 1013904223) % 2**32
        values.append(state / 2**32 - 0.5)
    return np.array(values, dtype=np.float32).astype(float)


def two_classes(count: int, width: int) -> tuple[np.ndarray, np.ndarray]:
    """Correlated columns. Every third row is positive: shifted in four columns, and wider in the next."""
    draws = uniform(count * (width + 1)).reshape(count, -1)
    x, y = draws[:, 1:] + 0.7 * draws[:, :1], np.arange(count) % 3 == 0
    x[y, :4] += 0.1 * np.arange(1, 5)
    x[y, 4] *= 2
    return x.astype(np.float32).astype(float), y


def multitaper() -> np.ndarray:
    wave = 40 * uniform(256)
    tapers = signal.windows.dpss(256, 2, 3)
    return np.asarray(np.mean([signal.periodogram(wave, window=taper)[1] for taper in tapers], axis=0) / 256)


def cepstrum() -> np.ndarray:
    wave = uniform(300) * np.arange(300)
    frames = np.array([wave[min(start, 250) :][:50] for start in range(0, 300, 25)])
    power = np.abs(fft.rfft(frames * signal.windows.hamming(50), 256)) ** 2
    bank = np.maximum(0, 1 - np.abs(fft.rfftfreq(256, 1 / 250)[:, None] / 4 - np.arange(1, 11)))
    static = fft.dct(np.log(power @ bank), norm="ortho")[:, :9]
    energy = static[:, 0] = np.log((power @ bank).sum(1))
    static[:, 8] = ndimage.morphological_gradient(energy, 9, mode="nearest")
    first = signal.savgol_filter(static, 9, 1, deriv=1, axis=0, mode="nearest")
    return np.hstack([static, first, signal.savgol_filter(first, 3, 1, deriv=1, axis=0, mode="nearest")])


def neighbours() -> dict[str, np.ndarray]:
    x, y = two_classes(170, 6)
    points, queries, distances = [x[:150][y[:150] == side] for side in (0, 1)], x[150:], []
    for own in points:
        inverse = np.linalg.inv(np.cov(own.T))
        metric = {"VI": inverse / np.linalg.det(inverse) ** (1 / 6)}
        search = NearestNeighbors(algorithm="brute", metric="mahalanobis", metric_params=metric).fit(own)
        distances.append(search.kneighbors(queries, 20)[0])
    # A class and its mirror image share one metric, which is all that KNeighborsClassifier can take.
    metric = {"VI": np.linalg.inv(np.cov(points[1].T))}
    plain = KNeighborsClassifier(20, algorithm="brute", metric="mahalanobis", metric_params=metric)
    plain.fit(np.vstack([-points[1], points[1]]), np.arange(100) >= 50)
    return {
        "own_metric_votes": (np.argsort(np.hstack(distances))[:, :20] >= 20).mean(1),
        "shared_metric_votes": plain.predict_proba(queries)[:, 1],
    }


def discriminant() -> dict[str, np.ndarray]:
    x, y = two_classes(90, 12)

    def fit(columns: list[int]) -> LinearDiscriminantAnalysis:
        return LinearDiscriminantAnalysis(priors=[0.5, 0.5]).fit(x[:, columns], y)

    def separation(columns: list[int]) -> float:
        return float(np.diff(fit(columns).decision_function(fit(columns).means_))[0])

    chosen: list[int] = []
    for _ in range(6):
        chosen.append(max(set(range(12)) - set(chosen), key=lambda column: separation(chosen + [column])))
    dropped = max(chosen[:4], key=lambda column: separation([other for other in chosen if other != column]))
    return {
        "discriminant_columns": np.array(chosen + [dropped]),
        "discriminant_scores": fit(chosen).decision_function(x[:20, chosen]),
    }


def forest() -> np.ndarray:
    x, y = two_classes(2400, 20)
    forests = [RandomForestClassifier(50, random_state=seed).fit(x[:400], y[:400]) for seed in range(30)]
    errors = [1 - grown.score(x[400:], y[400:]) for grown in forests]
    return np.array([np.mean(errors), np.std(errors, ddof=1)])


def logistic() -> np.ndarray:
    net = LogisticRegression(
        penalty="elasticnet", C=1 / (90 * 0.02), l1_ratio=0.5, class_weight="balanced", solver="saga",
        tol=1e-12, max_iter=10**5, random_state=0,
    ).fit(*two_classes(90, 12))
    return np.append(net.coef_, net.intercept_)


def main() -> None:
    rows = two_classes(24, 120)[0]
    pca = PCA(5, svd_solver="full").fit(rows)
    answers = {
        "tapers_256": signal.windows.dpss(256, 2, 3).ravel()[::7],
        "tapers_101": signal.windows.dpss(101, 4, 7).ravel()[::7],
        "multitaper": multitaper(),
        "cepstrum": cepstrum(),
        "pca_variances": pca.explained_variance_,
        "pca_scores": pca.transform(rows).T,
        **neighbours(),
        **discriminant(),
        "forest_error": forest(),
        "logistic_weights": logistic(),
    }
    lines = [f'"{key}": {json.dumps([float(f"{v:.9g}") for v in row.ravel()])}' for key, row in answers.items()]
    Path(__file__).with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
