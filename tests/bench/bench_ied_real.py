#!/usr/bin/python3
"""The shipped IED model on real people that it did not learn from."""

import csv
import json
import tempfile
from functools import cache
from pathlib import Path

import mne
import numpy as np
from harness import check, cli_json, finish, shared
from scipy import signal

NAMES = "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz".split()


def labels(folder: str) -> list[tuple[Path, dict[str, str]]]:
    with shared(f"eeg/{folder}/labels.csv").open() as file:
        return [(shared(f"eeg/{folder}") / row["file"], row) for row in csv.DictReader(file)]


def detected(path: Path, threshold: float = 3.5) -> list[float]:
    return [event["time_s"] for event in cli_json("ied", "detect", path, "--threshold", threshold)["events"]]


@cache
def duration_s(path: Path) -> float:
    return float(cli_json("info", path)["duration_s"])


def per_minute(paths: list[Path], threshold: float = 3.5) -> tuple[float, str]:
    count, minutes = sum(len(detected(path, threshold)) for path in paths), sum(map(duration_s, paths)) / 60
    return count / minutes, f"{count} in {minutes:.1f} min, {count / minutes:.2f} a minute"


def share_of_votes(row: dict[str, str], *patterns: str) -> float:
    votes = {key: int(value) for key, value in row.items() if value.isdigit()}
    return sum(votes[pattern] for pattern in patterns) / sum(votes.values())


def hit_in_middle(path: Path) -> bool:
    return any(abs(time_s - duration_s(path) / 2) <= 5 for time_s in detected(path))


def periodic_strips() -> list[Path]:
    strips = labels("patterns-10s") + labels("patterns-50s")
    return [path for path, row in strips if share_of_votes(row, "lpd", "gpd") > 0.5]


def read_scalp(path: Path) -> tuple[np.ndarray, int]:
    raw = mne.io.read_raw_edf(path, verbose="error").rename_channels(lambda n: n.removeprefix("EEG ").removesuffix("-LE"))
    return raw.get_data(NAMES) * 1e6, int(raw.info["sfreq"])


def write_edf(path: Path, values_uv: np.ndarray, rate_hz: int, names: list[str]) -> None:
    seconds, limit = values_uv.shape[1] // rate_hz, int(np.abs(values_uv).max()) + 1
    header = f"{'0':8}{'':160}01.01.0000.00.00{256 * (len(names) + 1):<8}{'':44}{seconds:<8}{1:<8}{len(names):<4}"
    header += "".join(f"{name:16}" for name in names)
    for field in (" " * 80, "uV", -limit, limit, -32767, 32767, " " * 80, rate_hz, " " * 32):
        header += f"{field:<8}" * len(names)
    records = values_uv[:, : seconds * rate_hz].reshape(len(names), seconds, rate_hz).swapaxes(0, 1)
    path.write_bytes(header.encode() + np.round(records * 32767 / limit).astype("<i2").tobytes())


def score_changes(path: Path, folder: Path) -> list[float]:
    """For each candidate, the range of its score over three rates and three references."""
    values, rate_hz = read_scalp(path)
    events = cli_json("ied", "detect", path, "--threshold", 1)["events"]
    events = [event for event in events if 1 < event["time_s"] < values.shape[1] / rate_hz - 1]
    table = folder / "events.csv"
    table.write_text("file,time_s,channel\n" + "".join(f"v.edf,{e['time_s']},{e['channel']}\n" for e in events))
    scores = [[event["score"] for event in events]]
    for new_hz, reference in ((200, values[17]), (256, values.mean(0)), (500, values[0])):
        write_edf(folder / "v.edf", signal.resample_poly(values - reference, new_hz, rate_hz, axis=1), new_hz, NAMES)
        scores.append([event["score"] for event in cli_json("ied", "score", table)["events"]])
    return list(np.ptp(scores, axis=0))


def planted_found(paths: list[Path], amplitude_uv: float, folder: Path) -> str:
    hits, scene, copy = [], folder / "scene.json", folder / "planted.edf"
    for number, path in enumerate(paths):
        waves = [
            {"kind": ("spike", "sharp-wave")[i % 2], "electrode": NAMES[(6 * number + i) % 19], "time_s": 5 + 10 * i,
             "every_s": 0, "amplitude_uv": amplitude_uv}
            for i in range(6)
        ]
        scene.write_text(json.dumps({"transients": waves}))
        cli_json("simulate", copy, "--scene", scene, "--into", path)
        found = np.array(detected(copy))
        hits += [(np.abs(found - 5 - 10 * i) < 0.15).any() for i in range(6)]
    return f"{np.mean(hits):.0%} of {len(hits)}"


def main(folder: Path) -> None:
    strips = labels("patterns-10s") + labels("patterns-50s")
    periodic = periodic_strips()
    hits = sum(map(hit_in_middle, periodic))
    check("strips with periodic discharges", f"{hits} of {len(periodic)}", "75%", hits >= 0.75 * len(periodic))
    for name, paths in (
        ("seizures", [path for path, row in strips if share_of_votes(row, "seizure") > 0.5]),
        ("neither", [path for path, row in strips if share_of_votes(row, "lrda", "grda", "other") > 0.5]),
    ):
        print(f"strips with {name}: {sum(map(hit_in_middle, paths))} of {len(paths)}")

    students, site = [path for path, _ in labels("students")], labels("depression")
    groups = {"students": students[len(students) // 2 :]}
    for eyes in ("closed", "open"):
        groups[f"eyes {eyes}"] = [path for path, row in site if row["label"] == "healthy" and row["eyes"] == eyes]
    for name, paths in groups.items():
        print(f"healthy, {name}: {per_minute(paths)[1]}")
    healthy = [path for paths in groups.values() for path in paths]
    rate, figure = per_minute(healthy)
    check("healthy people", figure, "0.3", rate <= 0.3)
    print(f"the same at threshold 3: {per_minute(healthy, 3)[1]}")
    print(f"depressed people: {per_minute([path for path, row in site if row['label'] != 'healthy'])[1]}")
    for amplitude_uv in (40, 60, 100):
        print(f"planted at {amplitude_uv} µV: {planted_found(healthy[::2], amplitude_uv, folder)}")

    changes = [change for path in periodic + healthy[::4] for change in score_changes(path, folder)]
    figure = f"at most {max(changes):.2f}, 99% within {np.percentile(changes, 99):.3f}, over {len(changes)} events"
    check("change with rate and reference", figure, "0.3", max(changes) <= 0.3)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    finish()
