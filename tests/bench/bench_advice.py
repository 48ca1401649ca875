#!/usr/bin/python3
"""How often `profile` advises simulated raters of 200 real segments, rightly and wrongly.

The raters' opinions come from the published function, worked out here from each segment's bands.
"""
import tempfile
from pathlib import Path

import numpy as np
from harness import check, cli_json, finish, shared
from numpy.typing import NDArray

WEIGHTS = np.array([-0.23, 0.16, 0.47, -0.30, -0.16])
MEANS = np.array([0.24, 0.42, 34.87, 2466, 1.05])
SDS = np.array([0.10, 0.19, 35.90, 5770, 0.25])
CUES = {"delta_share": [0], "alpha_share": [1], "alpha_power": [2, 3], "alpha_spread": [4]}
SEGMENTS, RATERS, PANELISTS, NOISE = 200, 300, 100, 0.46
Segment = tuple[Path, int]


def measure(segment: Segment) -> NDArray[np.float64]:
    bands = cli_json("organization", segment[0], "--start", segment[1], "--segments", 1)["left"]["bands"]
    power = min(bands["alpha"]["power"], 126)
    values = [bands["delta"]["share"], bands["alpha"]["share"], power, power**2, bands["alpha"]["spread_hz"]]
    return (np.array(values) - MEANS) / SDS


def advise(segments: list[Segment], opinions: NDArray[np.float64], noise: float, seed: int, standard: str = "engine") -> list[set[str]]:
    """The advice for each of many raters who hold these opinions."""
    noisy = opinions + np.random.default_rng(seed).normal(0, noise, (RATERS, len(segments)))
    scores = np.clip(np.floor(noisy + 0.5), 1, 4).astype(int)
    raters = []
    for panel in np.split(scores[:PANELISTS], PANELISTS // 5) if standard == "panel" else [scores]:
        lines = ["file,time_s,channel," + ",".join(f"R{rater}" for rater in range(len(panel)))]
        lines += [f"{path},{start},O1," + ",".join(map(str, row)) for (path, start), row in zip(segments, panel.T)]
        with tempfile.NamedTemporaryFile("w", suffix=".csv") as table:
            table.write("\n".join(lines))
            table.flush()
            raters += cli_json("profile", table.name, "--scale", "organization", "--standard", standard)["raters"]
    return [{f"{item['cue']} {item['direction']}" for item in rater["advice"]} for rater in raters]


def share(flags: list[bool]) -> float:
    return float(np.mean(flags))


def try_segments(folders: list[str]) -> None:
    files = [path for folder in folders for path in sorted(shared(f"eeg/{folder}").glob("*.edf"))]
    ends = {path: cli_json("info", path)["duration_s"] for path in files}
    segments = [(path, start) for start in range(0, 60, 5) for path in files if start + 5 <= ends[path]][:SEGMENTS]
    terms = np.array([measure(segment) for segment in segments])
    opinions = 2.55 + terms @ WEIGHTS
    print(f"{len(segments)} segments of {' and '.join(folders)}, {RATERS} raters of each kind")
    false = share([bool(advice) for advice in advise(segments, opinions, NOISE, 0)])
    check("  follows the standard, any advice", f"{false:.1%}", "at most 10%", false <= 0.1)
    for seed, (cue, columns) in enumerate(CUES.items(), 1):
        given = advise(segments, opinions - terms[:, columns] @ WEIGHTS[columns], NOISE, seed)
        told = share([f"{cue} under" in advice for advice in given])
        other = share([any(not text.startswith((cue, "bias")) for text in advice) for advice in given])
        print(f"  ignores {cue}: told so {told:.1%}, advised on another cue {other:.1%}")
        if cue == "delta_share":
            check("  ignores slow activity, told so", f"{told:.1%}", "at least 80%", told >= 0.8)
    for name, shift, noise in [("lenient by 0.8", 0.8, NOISE), ("strict by 0.8", -0.8, NOISE), ("noise 0.2", 0, 0.2), ("noise 0.8", 0, 0.8)]:
        given = advise(segments, opinions + shift, noise, 9)
        bias = share([any(text.startswith("bias") for text in advice) for advice in given])
        other = share([any(not text.startswith("bias") for text in advice) for advice in given])
        print(f"  {name}: told of a bias {bias:.1%}, advised on a cue {other:.1%}")
    given = advise(segments, opinions, NOISE, 10, "panel")
    print(f"  follows the standard, against panels of four others: any advice {share([bool(a) for a in given]):.1%}")


try_segments(["students"])
try_segments(["students", "icu"])
finish()
