#!/usr/bin/python3
"""The background report on real recordings: as they are, as another laboratory might have recorded them, and with
findings added."""

import csv
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np
from harness import check, cli_json, finish, shared
from scipy import signal

NAMES = "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz".split()
CHAINS = ("Fp1 F7 T3 T5 O1", "Fp2 F8 T4 T6 O2", "Fp1 F3 C3 P3 O1", "Fp2 F4 C4 P4 O2")
LEFT_TEMPORAL = {"T3": 1.0, "F7": 0.8, "T5": 0.8, "C3": 0.3, "F3": 0.2, "P3": 0.2, "Fp1": 0.2, "O1": 0.2}

Result = dict[str, Any]


class Eeg(NamedTuple):
    signals_uv: dict[str, np.ndarray]
    rate_hz: int

    def each(self, change: Callable[[str, np.ndarray], np.ndarray]) -> "Eeg":
        return Eeg({name: change(name, values) for name, values in self.signals_uv.items()}, self.rate_hz)


def files(folder: str, column: str, value: str) -> list[Path]:
    with shared(f"eeg/{folder}/labels.csv").open() as file:
        return [shared(f"eeg/{folder}") / row["file"] for row in csv.DictReader(file) if row[column] == value]


def run(command: str, paths: list[Path], *options: object) -> list[Result]:
    return list(cli_json(command, *paths, *options)["results"])


def read(path: Path) -> Eeg:
    raw = mne.io.read_raw_edf(path, verbose="error").rename_channels(lambda n: n.removeprefix("EEG ").removesuffix("-LE"))
    return Eeg(dict(zip(NAMES, raw.get_data(NAMES) * 1e6)), int(raw.info["sfreq"]))


def write(path: Path, eeg: Eeg) -> Path:
    values = np.array(list(eeg.signals_uv.values()))
    count, seconds, limit = len(values), values.shape[1] // eeg.rate_hz, int(np.abs(values).max()) + 1
    header = f"{'0':168}01.01.0000.00.00{256 * (count + 1):<52}{seconds:<8}{1:<8}{count:<4}"
    header += "".join(f"{name:16}" for name in eeg.signals_uv)
    header += "".join(f"{field:<8}" * count for field in (" " * 80, "uV", -limit, limit, -32767, 32767, " " * 80))
    header += f"{eeg.rate_hz:<8}" * count + " " * 32 * count
    records = values[:, : seconds * eeg.rate_hz].reshape(count, seconds, eeg.rate_hz).swapaxes(0, 1)
    path.write_bytes(header.encode() + np.round(records * 32767 / limit).astype("<i2").tobytes())
    return path


def noise(eeg: Eeg, low_hz: float, high_hz: float, rms_uv: float, order: int = 3) -> np.ndarray:
    band = signal.butter(order, (low_hz, high_hz), "bandpass", fs=eeg.rate_hz, output="sos")
    length = len(eeg.signals_uv["O1"])
    values = signal.sosfilt(band, np.random.default_rng(length + int(eeg.signals_uv["O1"].std() * 1e3)).normal(size=length))
    return np.asarray(values * rms_uv / values.std())


def less(eeg: Eeg, reference: np.ndarray) -> Eeg:
    return eeg.each(lambda _, values: values - reference)


def bipolar(eeg: Eeg) -> Eeg:
    pairs = [pair for chain in CHAINS for pair in zip(chain.split(), chain.split()[1:])]
    return Eeg({f"{a}-{b}": eeg.signals_uv[a] - eeg.signals_uv[b] for a, b in pairs}, eeg.rate_hz)


def resampled(eeg: Eeg, rate_hz: int, speed_percent: int = 100) -> Eeg:
    changed = eeg.each(lambda _, values: signal.resample_poly(values, rate_hz * 100, eeg.rate_hz * speed_percent))
    return Eeg(changed.signals_uv, rate_hz)


def with_focus(eeg: Eeg, source: np.ndarray) -> Eeg:
    return eeg.each(lambda name, values: values + LEFT_TEMPORAL.get(name, 0) * source)


def with_diffuse_theta(eeg: Eeg) -> Eeg:
    """Each electrode gets the same waves at another time, so that they are not the reference's."""
    source = noise(eeg, 4.5, 7, 50 / 6)
    return eeg.each(lambda name, values: values + np.roll(source, NAMES.index(name) * 997))


RECORDED_AS: dict[str, Callable[[Eeg], Eeg]] = {
    "average reference": lambda eeg: less(eeg, np.mean(list(eeg.signals_uv.values()), axis=0)),
    "Cz reference": lambda eeg: less(eeg, eeg.signals_uv["Cz"]),
    "noisy reference": lambda eeg: less(eeg, noise(eeg, 0.3, 2, 40, order=1)),
    "bipolar pairs only": bipolar,
    "100 Hz": lambda eeg: resampled(eeg, 100),
    "8 electrodes": lambda eeg: Eeg({n: eeg.signals_uv[n] for n in "Fp1 Fp2 C3 C4 T3 T4 O1 O2".split()}, eeg.rate_hz),
}


def normal(results: list[Result]) -> int:
    return sum(result["grade"] == "normal" for result in results)


def names(results: list[Result]) -> str:
    return ", ".join(Path(result["file"]).stem for result in results) or "none"


def finds(results: list[Result], number: int, words: str) -> int:
    return sum(words in (result["items"][number - 1]["finding"] or "") for result in results)


def check_reference_scores() -> None:
    with shared("eeg/organization.csv").open() as file:
        rows = list(csv.DictReader(file))
    results = run("organization", [shared("eeg") / row["file"] for row in rows], "--start", 0)
    worst = max(abs(r[side]["score"] - float(row[side])) for r, row in zip(results, rows) for side in ("left", "right"))
    check(f"largest difference from {len(rows)} reference scores", f"{worst:.5f}", "0.01", worst <= 0.01)


def check_grades(name: str, paths: list[Path], healthy: bool, least: int) -> None:
    results = run("report", paths)
    misses = [result for result in results if (result["grade"] == "normal") != healthy or not result["grade"]]
    right = len(results) - len(misses)
    figure = f"{right} of {len(results)}, {dict(Counter(r['grade'] for r in results))}; missed {names(misses)}"
    if least:
        check(name, figure, f"at least {least}", right >= least)
    else:
        print(f"{name}: {figure}")


def check_eyes(closed: list[Path], opened: list[Path]) -> None:
    scores = {r["file"]: r["left"]["score"] + r["right"]["score"] for r in run("organization", closed + opened)}
    partners = {str(path): str(path).replace("-open.", "-closed.") for path in opened}
    better = [scores[shut] > scores[path] for path, shut in partners.items() if shut in scores]
    check("closed eyes score better", f"{sum(better)} of {len(better)} pairs", "90%", sum(better) >= 0.9 * len(better))

    results = run("report", closed + opened)
    delta = [result for result in results if result["items"][12]["score"]]
    blinks = sum("blink" in segment["artifacts"] for result in results for segment in result["examined"])
    check(f"delta in {len(results)} records with {blinks} segments of blinks", names(delta), "none", not delta)
    for state, group in (("closed", results[: len(closed)]), ("open", results[len(closed) :])):
        warned = sum(any("probably open" in warning for warning in result["warnings"]) for result in group)
        print(f"eyes {state}: {warned} of {len(group)} warn of open eyes, {sum(not r['complete'] for r in group)} incomplete")


def check_changed(healthy: list[Eeg], ill: list[Eeg], folder: Path) -> None:
    def report(group: list[Eeg], change: Callable[[Eeg], Eeg]) -> list[Result]:
        return run("report", [write(folder / f"{i}.edf", change(eeg)) for i, eeg in enumerate(group)])

    for name, change in RECORDED_AS.items():
        well, unwell = normal(report(healthy, change)), len(ill) - normal(report(ill, change))
        print(f"{name}: {well} of {len(healthy)} students normal, {unwell} of {len(ill)} icu abnormal")
    for speed_percent in (85, 70):
        results = report(healthy, lambda eeg: resampled(eeg, 200, speed_percent))
        print(f"slowed to {speed_percent}%: {finds(results, 4, 'slow')} with a slow rhythm, {normal(results)} normal")
    results = report(healthy, with_diffuse_theta)
    print(f"diffuse theta of 50 µV: {finds(results, 11, 'θ')} found, {finds(results, 11, 'diffusely')} placed, {normal(results)} normal")
    for number, wave, low_hz, high_hz, height_uv in ((11, "θ", 4.5, 7, 60), (13, "δ", 1, 3, 100)):
        results = report(healthy, lambda eeg: with_focus(eeg, noise(eeg, low_hz, high_hz, height_uv / 6)))
        placed = finds(results, number, "left temporal")
        print(f"left temporal {wave} of {height_uv} µV: {finds(results, number, wave)} found, {placed} placed, {normal(results)} normal")


if __name__ == "__main__":
    students, icu = files("students", "label", "normal"), files("icu", "label", "abnormal")
    eyes_closed, eyes_open = files("depression", "eyes", "closed"), files("depression", "eyes", "open")
    check_reference_scores()
    check_grades("students normal", students, True, 15)
    check_grades("icu abnormal", icu, False, 25)
    check_grades("patterns abnormal", sorted(shared("eeg").glob("patterns-*/*.edf")), False, 0)
    check_grades("depression, eyes closed, normal", eyes_closed, True, 0)
    check_grades("depression, eyes open, normal", eyes_open, True, 0)
    check_eyes(eyes_closed, eyes_open)
    with tempfile.TemporaryDirectory() as scratch:
        check_changed([read(path) for path in students], [read(path) for path in icu], Path(scratch))
    finish()
