#!/usr/bin/python3
"""Nested training on a simulated panel of the paper's size: 235 events of 200 people, and 18 noisy raters.

scikit-learn takes many minutes, so it is timed on 2 of the 22 fits, the first outer fold of each target, and scaled.
"""

import json
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from harness import CLI, check, cli_json, finish, time_process
from joblib import Parallel, delayed
from sklearn.linear_model import enet_path
from sklearn.model_selection import GridSearchCV, GroupKFold
from sklearn.preprocessing import StandardScaler, scale
from sklearn.svm import NuSVR

EVENTS, PEOPLE, RATERS, FITS = 235, 200, 18, 22
KINDS = ["spike", "sharp-wave"] * 4 + ["spike-and-wave", "polyspike", "wicket", "small-sharp-spike", "vertex-wave", "posts"]
MIXINGS, STEPS, MOST, CUES = (0.5, 0.8, 1.0), np.geomspace(1, 0.02, 16), 60, 6


def any_transient(draw: np.random.Generator, time_s: float) -> dict[str, Any]:
    kind, clarity = int(draw.integers(len(KINDS))), draw.random()
    wave: dict[str, Any] = {"kind": KINDS[kind], "time_s": time_s, "every_s": 0, "seed": int(draw.integers(10**6))}
    if kind < 10:
        levels = np.clip(clarity + draw.normal(0, 0.25, 4), 0, 1)
        wave |= {"electrode": str(draw.choice("F7 F8 T3 T4 T5 T6 F3 F4 C3 C4".split())), "count": 1 + 2 * (kind == 9)}
        wave |= {"amplitude_uv": 30 * 4**clarity, "sharpness": levels[0], "asymmetry": 0.7 * levels[1]}
        wave |= {"slow_wave": 0.7 * levels[2], "field": 0.3 + 1.2 * levels[3]}
    return wave


def simulate_events(folder: Path, draw: np.random.Generator) -> list[dict[str, Any]]:
    events = []
    for person in range(PEOPLE):
        path, scene_path = folder / f"{person}.edf", folder / "scene.json"
        scene = cli_json("simulate", path, "--case", "any-healthy", "--seed", person + 9000, "--duration", 15)["scene"]
        times_s = (5, 10) if person < EVENTS - PEOPLE else (5,)
        scene_path.write_text(json.dumps(scene | {"transients": [any_transient(draw, t) for t in times_s]}))
        planted = cli_json("simulate", path, "--scene", scene_path)["planted"]
        events += [p | {"file": path, "person": person} for p in planted if p["time_s"] in times_s and p["kind"] in KINDS]
    return events


def write_table(path: Path, events: list[dict[str, Any]], scores: np.ndarray) -> Path:
    rows = (
        f"{event['file'].name},{event['time_s']},{event['channel']},r{rater},{score:.0f}\n"
        for event, given in zip(events, scores)
        for rater, score in enumerate(given)
    )
    path.write_text("file,time_s,channel,rater,score\n" + "".join(rows))
    return path


def feature_row(event: dict[str, Any]) -> list[float]:
    found = cli_json("ied", "features", event["file"], "--time", event["time_s"], "--channel", event["channel"])
    features = [value for name, value in found["features"].items() if not name.startswith("dtcwt")]
    return [*found["cues"].values(), *found["context"].values(), *features]


def path_errors(x: np.ndarray, y: np.ndarray, split: Any, mixing: float, top: float) -> np.ndarray:
    """Like ours, the path stops once it keeps too many features."""
    warnings.simplefilter("ignore")
    scaler, mean = StandardScaler().fit(x[split[0]]), y[split[0]].mean()
    seen, unseen = np.asfortranarray(scaler.transform(x[split[0]])), scaler.transform(x[split[1]])
    errors, weights = np.full(len(STEPS), np.inf), None
    for step, share in enumerate(STEPS):
        centred = (y[split[0]] - mean).astype(x.dtype)
        weights = enet_path(seen, centred, l1_ratio=mixing, alphas=[top / mixing * share], coef_init=weights, tol=1e-3)[1][:, 0]
        if np.count_nonzero(weights) > MOST:
            break
        errors[step] = ((unseen @ weights + mean - y[split[1]]) ** 2).sum()
    return errors


def fit_with_scikit_learn(x: np.ndarray, y: np.ndarray, people: np.ndarray) -> None:
    splits, z, centred = list(GroupKFold(5).split(x, y, people)), scale(x), (y - y.mean()).astype(x.dtype)
    top = np.abs(centred @ z).max() / len(y)
    paths = Parallel(-1, prefer="threads")(delayed(path_errors)(x, y, s, m, top) for m in MIXINGS for s in splits)
    mixing, step = np.unravel_index(np.reshape(paths, (len(MIXINGS), 5, -1)).sum(1).argmin(), (len(MIXINGS), len(STEPS)))
    penalties = top / MIXINGS[mixing] * STEPS[: step + 1]
    weights = enet_path(z, centred, l1_ratio=MIXINGS[mixing], alphas=penalties, tol=1e-3)[1][:, -1]
    kept = z[:, (weights != 0) | (np.arange(len(weights)) < CUES)].clip(-4, 4)
    grid = {"C": [0.5, 2, 8], "gamma": [0.1 / kept.shape[1], 0.4 / kept.shape[1]]}
    GridSearchCV(NuSVR(tol=5e-3), grid, cv=splits, scoring="neg_mean_squared_error").fit(kept, scale(y))


def main(folder: Path) -> None:
    draw = np.random.default_rng(1)
    events = simulate_events(folder, draw)
    truth = np.array([[event["score"]] for event in events])
    scores = np.round(truth + draw.normal(0, 0.5, RATERS) + draw.normal(0, 1, (len(events), RATERS))).clip(1, 5)
    table, model = write_table(folder / "panel.csv", events, scores), folder / "model.json"
    trained = cli_json("ied", "train", table, "--out", model)
    for name, outcome in (("score", trained), ("disagreement", trained["disagreement"])):
        print(f"{name}, {trained['events']} events:", {k: round(v, 2) for k, v in outcome["validation"].items() if v})
    shuffled = write_table(folder / "shuffled.csv", events, draw.permutation(scores))
    nrmse = cli_json("ied", "train", shuffled, "--out", model)["validation"]["nrmse"]
    check("NRMSE with shuffled scores", f"{nrmse:.2f}", "about 1 or more", nrmse >= 0.97)

    ours = time_process(CLI, "ied", "train", table, "--out", model, repeats=1)
    x, people = np.array([feature_row(e) for e in events], np.float32), np.array([e["person"] for e in events])
    fold, _ = next(GroupKFold(10).split(x, groups=people))
    warnings.simplefilter("ignore")
    wall, cpu = time.perf_counter(), time.process_time()
    for target in (scores.mean(1), scores.std(1, ddof=1)):
        fit_with_scikit_learn(x[fold], target[fold], people[fold])
    wall, cpu = (time.perf_counter() - wall) * FITS / 2, (time.process_time() - cpu) * FITS / 2
    figure = f"{wall / ours.wall_s:.0f} times: {ours.wall_s:.1f} s ({ours.cpu_s:.1f} s of CPU) against {wall:.0f} s ({cpu:.0f})"
    check("nested training", figure, "3 times", wall >= 3 * ours.wall_s)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    finish()
