#!/usr/bin/python3
"""Fits the simulator's constants to real EEG, and prints them for src/simulate/layers.c and people.c.

Usage: fit_simulator.py EEG_FOLDER. It reads `students` and `icu` there, and nothing else.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import mne
import numpy as np
from scipy import optimize, signal

NAMES = "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz".split()
SITE = np.array([i // 2 for i in range(16)] + [8, 9, 10])  # left and right share a gain
SITE_NAMES = "Fp F C P O F7 T3 T5 Fz Cz Pz"
# Degrees from Cz, and from the nose, as in src/recording/electrode.c.
LATERAL = [(90, 18), (60, 39), (45, 90), (60, 141), (90, 162), (90, 54), (90, 90), (90, 126)]
ANGLES = np.radians([(p, s * a) for p, a in LATERAL for s in (-1, 1)] + [(45, 0), (0, 0), (45, 180)])
PLACES = np.c_[np.sin(ANGLES[:, :1]) * np.c_[np.sin(ANGLES[:, 1]), np.cos(ANGLES[:, 1])], np.cos(ANGLES[:, 0])]
APART = PLACES[:, None] - PLACES
CHORDS = np.linalg.norm(APART, axis=2)
PAIRS = np.triu_indices(len(NAMES), 1)
BIN_HZ = 0.25
HZ = np.arange(161) * BIN_HZ
KNEE_HZ = 1.0


@dataclass
class Person:
    cross: np.ndarray  # electrode, electrode, frequency; µV² a hertz
    ears: np.ndarray | None  # A1 - A2
    temporal: np.ndarray  # T3 - T4

    def power(self, *names: str) -> np.ndarray:
        return np.mean([self.cross[NAMES.index(n), NAMES.index(n)].real for n in names], axis=0)

    def at_alpha_peak(self) -> np.ndarray:
        peak_hz = fit_spectrum(self.power("O1", "O2"))[3]
        return self.covariance(peak_hz - 0.75, peak_hz + 0.75)

    def covariance(self, low_hz: float, high_hz: float) -> np.ndarray:
        return self.cross[:, :, (HZ >= low_hz) & (HZ < high_hz)].real.sum(axis=2) * BIN_HZ


def read(path: Path) -> Person:
    raw = mne.io.read_raw_edf(path, verbose="error")
    signals = dict(zip((n.removeprefix("EEG ") for n in raw.ch_names), raw.get_data() * 1e6))
    rate = raw.info["sfreq"]
    scalp = np.array([signals[n] for n in NAMES])
    spectra = signal.spectrogram(scalp, rate, "hann", int(4 * rate), int(2 * rate), mode="complex")[2]
    spectra = spectra[:, : len(HZ)]
    cross = 2 * np.einsum("aft,bft->abf", spectra, spectra.conj()) / spectra.shape[2]
    return Person(cross, -signals["A2-A1"] if "A2-A1" in signals else None, signals["T3"] - signals["T4"])


def log_variances(covariance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of each electrode and of each pair, which between them fix every montage."""
    own = np.diag(covariance)
    return np.log(own), np.log((own[:, None] + own - 2 * covariance)[PAIRS])


def fit_field(name: str, covariances: list[np.ndarray]) -> None:
    measured = [log_variances(c / np.trace(c) * len(NAMES)) for c in covariances]
    own, pairs = (np.median([m[i] for m in measured], axis=0) for i in (0, 1))

    def misfit(x: np.ndarray) -> np.ndarray:
        across, along, local_top, local_rim = x[:4]
        local = local_rim + (local_top - local_rim) * PLACES[:, 2]
        correlation = np.exp(-((APART / [across, along, across]) ** 2).sum(axis=2))
        correlation *= np.sqrt(np.outer(1 - local, 1 - local))
        gains = x[4:][SITE]
        model = log_variances(np.outer(gains, gains) * (correlation + np.diag(local)))
        near = np.where(CHORDS[PAIRS] < 0.8, 2, 1)  # clinical montages join neighbours
        return np.r_[3 * (model[0] - own), near * (model[1] - pairs)]

    bounds = ([0.2, 0.2, 0.01, 0.01] + [0] * 11, [5, 5, 0.5, 0.5] + [5] * 11)
    fit = optimize.least_squares(misfit, [1.5, 1.5, 0.1, 0.1] + [1] * 11, bounds=bounds)
    gains = ", ".join(f"{g:.2f}" for g in fit.x[4:] / fit.x[4:].max())
    print(f"{name}: across, along, local_top, local_rim {np.round(fit.x[:4], 2)}; gains {{{gains}}}")


def peak(centre_hz: float, spread_hz: float) -> np.ndarray:
    shape = (1 + ((HZ - centre_hz) / spread_hz) ** 2 / 3) ** -2
    return shape / shape.sum() / BIN_HZ


def fit_spectrum(power: np.ndarray) -> np.ndarray:
    """Amplitudes are 6 times the RMS. Below 1 Hz and above 30 Hz the files are filtered."""
    used = (HZ >= 1) & (HZ <= 30)

    def misfit(x: np.ndarray) -> np.ndarray:
        background_uv, slope, alpha_uv, alpha_hz, spread_hz, beta_uv, beta_hz = x
        falling = (KNEE_HZ**2 + HZ**2) ** (-slope / 2)
        model = (background_uv / 6) ** 2 * falling / falling.sum() / BIN_HZ
        model += (alpha_uv / 6) ** 2 * peak(alpha_hz, spread_hz) + (beta_uv / 6) ** 2 * peak(beta_hz, 3)
        return np.log(model / power)[used] / np.sqrt(HZ[used])

    bounds = ([1, 0.5, 0, 7.5, 0.15, 0, 14], [900, 4, 300, 13, 2, 200, 26])
    return optimize.least_squares(misfit, [40, 1.4, 40, 10, 0.5, 10, 19], bounds=bounds).x


def main() -> None:
    students, patients = ([read(p) for p in sorted(Path(sys.argv[1], d).glob("*.edf"))] for d in ("students", "icu"))
    np.set_printoptions(suppress=True, linewidth=120)
    print("gains by site:", SITE_NAMES)
    fit_field("background", [p.covariance(3, 7) for p in students])  # above what the eyes add
    rhythmic = [p for p in students if fit_spectrum(p.power("O1", "O2"))[2] > 30]
    fit_field("posterior rhythm", [p.at_alpha_peak() for p in rhythmic])
    fit_field("beta", [p.covariance(14, 28) for p in students])
    fit_field("slowing", [p.covariance(1, 7) for p in patients])
    print("centiles 10, 50, 90 of: background µV, slope, alpha µV, Hz, spread, beta µV, Hz")
    for name, people, where in [
        ("students O", students, ("O1", "O2")),
        ("students F, C", students, ("F3", "F4", "C3", "C4")),
        ("icu F, C", patients, ("F3", "F4", "C3", "C4")),
    ]:
        fits = [fit_spectrum(p.power(*where)) for p in people]
        print(name, np.round(np.percentile(fits, [10, 50, 90], axis=0), 2), sep="\n")
    shares = [(np.polyfit(p.temporal, p.ears, 1)[0], np.std(p.ears)) for p in students if p.ears is not None]
    print("A1 - A2: slope on T3 - T4, and RMS", np.round(np.median(shares, axis=0), 2))
    lags = [np.angle(p.cross[:, 8:10, 32:50].sum(axis=(1, 2))) for p in rhythmic]
    print("alpha phase against O1 and O2, radians", np.round(np.median(lags, axis=0), 1))


if __name__ == "__main__":
    main()
