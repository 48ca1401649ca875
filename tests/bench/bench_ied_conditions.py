#!/usr/bin/python3
"""The shipped IED model on real EEG that is altered as other equipment, or a worse day, would alter it."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from bench_ied_real import NAMES, detected, labels, periodic_strips, read_scalp, write_edf
from harness import check, cli_json, finish
from scipy import signal

RATE_HZ = 256
CHAINS = ["Fp1 F7 T3 T5 O1", "Fp2 F8 T4 T6 O2", "Fp1 F3 C3 P3 O1", "Fp2 F4 C4 P4 O2", "Fz Cz Pz"]
PAIRS = [pair for chain in CHAINS for pair in zip(chain.split(), chain.split()[1:])]
EIGHT = "Fp1 Fp2 C3 C4 T3 T4 O1 O2".split()

Lines = tuple[np.ndarray, int, list[str]]


def rows(values: np.ndarray, names: list[str]) -> np.ndarray:
    return values[[NAMES.index(name) for name in names]]


def as_pairs(values: np.ndarray) -> Lines:
    differences = rows(values, [a for a, _ in PAIRS]) - rows(values, [b for _, b in PAIRS])
    return differences, RATE_HZ, ["-".join(pair) for pair in PAIRS]


def with_mains(values: np.ndarray) -> Lines:
    hum = np.sin(2 * np.pi * 50 * np.arange(values.shape[1]) / RATE_HZ)
    return values + np.outer(np.random.default_rng(1).normal(0, 60, len(NAMES)), hum), RATE_HZ, NAMES


def with_dropouts(values: np.ndarray) -> Lines:
    return values * (np.arange(values.shape[1]) % (20 * RATE_HZ) < 14 * RATE_HZ), RATE_HZ, NAMES


CONDITIONS: dict[str, Callable[[np.ndarray], Lines]] = {
    "as recorded": lambda values: (values, RATE_HZ, NAMES),
    "128 Hz": lambda values: (signal.resample_poly(values, 1, 2, axis=1), 128, NAMES),
    "twice the voltage": lambda values: (2 * values, RATE_HZ, NAMES),
    "sign inverted": lambda values: (-values, RATE_HZ, NAMES),
    "bipolar pairs only": as_pairs,
    "8 electrodes": lambda values: (rows(values, EIGHT), RATE_HZ, EIGHT),
    "60 µV of mains": with_mains,
    "no signal for 6 s in 20": with_dropouts,
}


def read_at_rate(path: Path) -> np.ndarray:
    values, rate_hz = read_scalp(path)
    return np.asarray(signal.resample_poly(signal.detrend(values), RATE_HZ, rate_hz, axis=1))


def found_in(lines: Lines, path: Path) -> np.ndarray:
    write_edf(path, *lines)
    return np.array(detected(path))


def cut_discharge(path: Path) -> np.ndarray:
    """The detection of middling score, from 0.25 s before its peak to 0.5 s after."""
    values = signal.sosfiltfilt(signal.butter(2, 0.7, "high", fs=RATE_HZ, output="sos"), read_at_rate(path))
    events = [e for e in cli_json("ied", "detect", path)["events"] if 1 < e["time_s"] < values.shape[1] / RATE_HZ - 1]
    peak = round(sorted(events, key=lambda event: event["score"])[len(events) // 2]["time_s"] * RATE_HZ)
    return np.asarray(values[:, peak - 64 : peak + 128] * np.interp(range(192), [0, 32, 140, 191], [0, 1, 1, 0]))


def share_found_alone(discharges: list[np.ndarray], healthy: np.ndarray, path: Path) -> tuple[float, int]:
    values, times_s = healthy.copy(), range(4, healthy.shape[1] // RATE_HZ - 4, 12)
    for number, time_s in enumerate(times_s):
        values[:, time_s * RATE_HZ - 64 : time_s * RATE_HZ + 128] += discharges[number % len(discharges)]
    found = found_in((values, RATE_HZ, NAMES), path)
    return float(np.mean([(np.abs(found - time_s) < 0.2).any() for time_s in times_s])), len(times_s)


def main(path: Path) -> None:
    people = [read_at_rate(file) for file, row in labels("depression") if row["label"] == "healthy"]
    healthy = np.hstack([values * signal.windows.tukey(values.shape[1], 0.01) for values in people])
    strips, minutes = [read_at_rate(file) for file in periodic_strips()], healthy.shape[1] / RATE_HZ / 60
    for name, alter in CONDITIONS.items():
        counts = [len(found_in(alter(values), path)) for values in strips]
        false_alarms = len(found_in(alter(healthy), path)) / minutes
        print(f"{name}: {np.count_nonzero(counts)} of {len(counts)} strips, {sum(counts)} detections;", end=" ")
        print(f"{false_alarms:.2f} a minute in {minutes:.1f} healthy minutes")
    share, count = share_found_alone([cut_discharge(file) for file in periodic_strips()], healthy, path)
    check("real discharges set alone in healthy EEG", f"{share:.0%} of {count}", "70%", share >= 0.7)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch) / "altered.edf")
    finish()
