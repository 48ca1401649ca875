#!/usr/bin/python3
"""Every figure of docs/validation/screening.md."""

import csv
import random
import tempfile
from pathlib import Path
from statistics import mean, stdev
from typing import Any, NamedTuple

from sklearn.metrics import roc_auc_score

from harness import check, cli_json, finish, shared

METHODS = ("best", "forest", "knn", "triage")
N_SHUFFLES = 8
N_SIMULATED = 100
UNSEEN_SEEDS = 900_000


class Row(NamedTuple):
    file: Path
    label: str
    subject: str
    eyes: str


def read(folder: str) -> list[Row]:
    root = shared(f"eeg/{folder}").resolve()
    with open(root / "labels.csv", newline="") as table:
        return [
            Row(root / row["file"], row["label"], folder + row.get("subject", row["file"]), row.get("eyes", ""))
            for row in csv.DictReader(table)
        ]


def train(method: str, rows: list[Row], scratch: Path, seed: int = 1) -> Any:
    with open(scratch / "labels.csv", "w", newline="") as table:
        csv.writer(table).writerows([Row._fields, *rows])
    command = ("triage", "train") if method == "triage" else ("screen", "train", "--method", method)
    return cli_json(*command, scratch / "labels.csv", "--out", scratch / f"{method}.json", "--seed", seed)


def predict(rows: list[Row], model: Path | None = None) -> list[Any]:
    command = "triage" if model and model.stem == "triage" else "screen"
    options = ("--model", model) if model else ()
    return list(cli_json(command, "predict", *options, *(row.file for row in rows))["results"])


def called(label: str, results: list[Any]) -> int:
    return sum(result["label"] == label for result in results)


def show(name: str, trained: Any) -> None:
    for key, suffix in (("validation", ""), ("classical_validation", ", classical features")):
        if key in trained:
            figures = (f"{part} {trained[key][part]:.2f}" for part in ("error", "sensitivity", "specificity", "roc_auc"))
            print(f"{name}{suffix} ({trained[key]['recordings']} recordings): {', '.join(figures)}")


def check_unseen(name: str, healthy: list[Row], model: Path | None) -> None:
    normal = called("normal", predict(healthy, model))
    check(f"{name}, unseen healthy called normal", f"{normal} of {len(healthy)}", "80%", normal >= 0.8 * len(healthy))


def check_shuffled(method: str, rows: list[Row], scratch: Path) -> None:
    areas = []
    for seed in range(N_SHUFFLES):
        labels = random.Random(seed).sample([row.label for row in rows], len(rows))
        shuffled = [row._replace(label=label) for row, label in zip(rows, labels)]
        areas.append(train(method, shuffled, scratch)["validation"]["roc_auc"])
    figure = f"AUC {mean(areas):.2f}, SD {stdev(areas):.2f}"
    check(f"{method}, shuffled labels", figure, "0.5 ± 0.12", abs(mean(areas) - 0.5) <= 0.12)


def simulate(case: str, first_seed: int, scratch: Path) -> list[Row]:
    rows = [Row(scratch / f"{case}-{i}.edf", case, "", "") for i in range(N_SIMULATED)]
    for i, row in enumerate(rows):
        cli_json("simulate", row.file, "--case", case, "--seed", first_seed + i, "--duration", 30)
    return rows


def check_mild(name: str, healthy: list[Row], mild: list[Row], model: Path | None) -> None:
    results = predict(healthy + mild, model)
    area = roc_auc_score([0] * len(healthy) + [1] * len(mild), [result["probability"] for result in results])
    right = called("normal", results[: len(healthy)]), called("abnormal", results[len(healthy) :])
    figure = f"AUC {area:.3f}; {right[0]} healthy and {right[1]} mild right, of {N_SIMULATED} each"
    check(f"{name}, simulated mild slowing", figure, "AUC 0.9", area >= 0.9)


def slowed(row: Row, speed: float, scratch: Path) -> Row:
    """The same samples in longer records: at a speed of 0.8, a rhythm of 10 Hz becomes 8 Hz."""
    data = bytearray(row.file.read_bytes())
    data[192:197], data[244:252] = b"     ", f"{float(data[244:252]) / speed:<8g}".encode()
    path = scratch / f"slowed-{speed}-{row.file.name}"
    path.write_bytes(data)
    return row._replace(file=path)


def cropped(row: Row, scratch: Path) -> Row:
    cli_json("export", row.file, scratch / f"cropped-{row.file.name}", "--start", 30, "--duration", 5)
    return row._replace(file=scratch / f"cropped-{row.file.name}")


def check_rebuilt(rows: list[Row], scratch: Path) -> None:
    model = scratch / "rebuilt.json"
    cli_json("screen", "build", shared("eeg/students"), shared("eeg/icu"), "--out", model)
    gap = max(abs(a["probability"] - b["probability"]) for a, b in zip(predict(rows), predict(rows, model)))
    check("built-in against a fresh build", f"probabilities differ by {gap:.4f}", "0.01", gap <= 0.01)


def main(scratch: Path) -> None:
    sites, depression = read("students") + read("icu"), read("depression")
    closed = [row for row in depression if row.eyes == "closed"]
    healthy = [row for row in closed if row.label == "healthy"]
    areas = [train("best", sites, scratch, seed)["validation"]["roc_auc"] for seed in range(1, 9)]
    print(f"best, students against icu, eight seeds: AUC {min(areas):.3f} to {max(areas):.3f}")
    for method in METHODS:
        show(f"{method}, healthy against depression", train(method, closed, scratch))
        check_shuffled(method, sites, scratch)
        trained = train(method, sites, scratch)
        show(f"{method}, students against icu", trained)
        if method == "best":
            area = trained["validation"]["roc_auc"]
            check("best, students against icu", f"AUC {area:.3f}", "0.97", area >= 0.97)
            check_unseen(method, healthy, scratch / "best.json")
        else:
            normal = called("normal", predict(healthy, scratch / f"{method}.json"))
            print(f"{method}, unseen healthy called normal: {normal} of {len(healthy)}")

    check_rebuilt(sites, scratch)
    check_unseen("built-in", healthy, None)
    groups = {
        "healthy with open eyes": [row for row in depression if row.eyes == "open"],
        "healthy, 5 s": [cropped(row, scratch) for row in healthy],
        "healthy, slowed to 80%": [slowed(row, 0.8, scratch) for row in healthy],
        "healthy, slowed to 64%": [slowed(row, 0.64, scratch) for row in healthy],
        "depressed": [row for row in closed if row.label != "healthy"],
        "critically ill": read("patterns-10s") + read("patterns-50s"),
    }
    simulated = simulate("any-healthy", UNSEEN_SEEDS, scratch), simulate("any-mild", 2 * UNSEEN_SEEDS, scratch)
    for name, model in (("built-in", None), ("best", scratch / "best.json")):
        for group, rows in groups.items():
            print(f"{name}, {group} called normal: {called('normal', predict(rows, model))} of {len(rows)}")
        check_mild(name, *simulated, model)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
    finish()
