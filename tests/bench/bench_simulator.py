#!/usr/bin/python3
"""Measures simulated people as the real ones that they were fitted to, and compares the two.

A simulated median must lie within the real people's 10th to 90th centiles. With a path as its argument, it
also saves the spectra and the correlations as a figure.
"""

import sys
import tempfile
from pathlib import Path

import harness
import mne
import numpy as np
from scipy import signal, stats

sys.path.insert(0, str(Path(__file__).parent.parent / "reference"))
from fit_simulator import NAMES, PAIRS, PLACES  # noqa: E402

SEEDS = range(101, 137)
BANDS = {"delta": (1, 4), "theta": (4, 8), "alpha": (8, 13), "beta": (13, 30)}
LINES = ["O1 O2", "F3 F4", "Fp1 Fp2", "T3 T4", "P3-O1 P4-O2", "T5-O1 T6-O2", "F3-C3 F4-C4", "F7-T3 F8-T4"]
DEGREES = np.degrees(np.arccos(np.clip(PLACES @ PLACES.T, -1, 1)))[PAIRS]
DISTANCES = [(0, 50), (50, 80), (80, 110), (110, 140), (140, 181)]
Measures = dict[str, float]


class Person:
    def __init__(self, path: Path) -> None:
        raw = mne.io.read_raw_edf(path, verbose="error").rename_channels(lambda n: n.removeprefix("EEG "))
        self.rate = raw.info["sfreq"]
        self.scalp = self.passed(raw.get_data(NAMES) * 1e6, 0.5, 45)

    def passed(self, values: np.ndarray, low_hz: float, high_hz: float) -> np.ndarray:
        return signal.sosfiltfilt(signal.butter(3, (low_hz, high_hz), "band", fs=self.rate, output="sos"), values)

    def lines(self, names: str) -> np.ndarray:
        pairs = [[self.scalp[NAMES.index(e)] for e in name.split("-")] for name in names.split()]
        return np.array([p[0] - p[1] if len(p) == 2 else p[0] for p in pairs])

    def spectrum(self, names: str) -> tuple[np.ndarray, np.ndarray]:
        hz, power = signal.welch(self.lines(names), self.rate, nperseg=int(2 * self.rate))
        return hz[2:61], power.mean(axis=0)[2:61]

    def correlations(self, average: bool) -> np.ndarray:
        values = self.passed(self.scalp - average * self.scalp.mean(axis=0), 1, 30)
        pairs = np.corrcoef(values)[PAIRS]
        return np.array([pairs[(DEGREES >= low) & (DEGREES < high)].mean() for low, high in DISTANCES])


def measure(person: Person, ears: bool) -> Measures:
    """Without ears as the reference, only what does not depend on it."""
    found = {}
    for names in LINES if ears else LINES[4:]:
        hz, power = person.spectrum(names)
        for band, (low, high) in BANDS.items():
            found[f"{names.split()[0]} {band}, µV RMS"] = np.sqrt(power[(hz >= low) & (hz < high)].sum() / 2)
    hz, power = person.spectrum("F3 F4 C3 C4" if ears else "F3-C3 F4-C4")
    outside_peaks = (hz <= 6) | (hz >= 25)
    found["spectral slope"] = -np.polyfit(np.log(hz[outside_peaks]), np.log(power[outside_peaks]), 1)[0]
    for average in (False, True) if ears else (True,):
        for (low, high), value in zip(DISTANCES, person.correlations(average)):
            found[f"correlation at {low}-{high}°, {'average' if average else 'ears'}"] = value
    found["kurtosis"] = np.median(stats.kurtosis(person.scalp - person.scalp.mean(axis=0), axis=1))
    if ears:
        envelope = np.abs(signal.hilbert(person.passed(person.lines("O1 O2"), 8, 13)))
        found["waxing of alpha, SD over mean"] = np.mean(envelope.std(axis=1) / envelope.mean(axis=1))
        found["alpha, left with right"] = np.corrcoef(person.passed(person.lines("O1 O2"), 8, 13))[0, 1]
    return found


def simulate(case: str, duration_s: int) -> list[Person]:
    people = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "person.edf")
        for seed in SEEDS:
            harness.cli_json("simulate", path, "--case", case, "--seed", seed, "--duration", duration_s)
            people.append(Person(path))
    return people


def compare(title: str, real: list[Person], simulated: list[Person], ears: bool) -> tuple[int, int]:
    """How many simulated medians lie within the real centiles, and of how many."""
    tables = [[measure(p, ears) for p in people] for people in (real, simulated)]
    print(f"{title:38}{'real: 10th, median, 90th':>24}{'simulated':>24}")
    inside = 0
    for name in tables[0][0]:
        theirs, ours = (np.percentile([row[name] for row in table], [10, 50, 90]) for table in tables)
        holds = theirs[0] <= ours[1] <= theirs[2]
        inside += holds
        print(f"{name:38}" + "".join(f"{v:8.2f}" for v in [*theirs, *ours]) + ("" if holds else "  MISS"))
    print(f"{inside} of {len(tables[0][0])} medians lie within the real centiles\n")
    return inside, len(tables[0][0])


def draw(path: str, groups: list[tuple[str, list[Person], list[Person]]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 5.6), layout="constrained")
    for row, (title, real, simulated) in zip(figure.subplots(len(groups), 3), groups):
        for people, label, style, colour in ((real, "real", "-", "C0"), (simulated, "simulated", "--", "C1")):
            hz = people[0].spectrum("O1")[0]
            curves = [(hz, [p.spectrum(names)[1] for p in people]) for names in (LINES[4], LINES[6])]
            curves.append((np.mean(DISTANCES, axis=1), [p.correlations(True) for p in people]))
            for axes, (x, values) in zip(row, curves):
                low, median, high = np.percentile(values, [10, 50, 90], axis=0)
                axes.plot(x, median, style, color=colour, label=label)
                axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
        row[0].set(title=f"{title}: P3-O1", xlabel="Hz", ylabel="µV²/Hz", yscale="log")
        row[1].set(title="F3-C3", xlabel="Hz", yscale="log")
        row[2].set(title="Correlation, average reference", xlabel="degrees apart")
        row[0].legend()
    figure.savefig(path, dpi=90)


def main() -> None:
    eeg = harness.shared("eeg")
    students, patients = ([Person(p) for p in sorted((eeg / d).glob("*.edf"))] for d in ("students", "icu"))
    groups = [("Healthy", students, simulate("any-healthy", 62)), ("Patients", patients, simulate("any-abnormal", 15))]
    counts = [compare(*group, ears) for group, ears in zip(groups, (True, False))]
    unseen = [Person(p) for p in sorted(eeg.glob("patterns-*/*.edf"))]
    compare("Patients not fitted to (no target)", unseen, groups[1][2], False)
    if len(sys.argv) > 1:
        draw(sys.argv[1], groups)
    for (title, _, _), (inside, total) in zip(groups, counts):
        harness.check(title, f"{inside} of {total} medians within the real centiles", "95%", inside >= 0.95 * total)
    harness.finish()


if __name__ == "__main__":
    main()
