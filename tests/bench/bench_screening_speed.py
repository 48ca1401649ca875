#!/usr/bin/python3
"""Training and five-fold validation on 402 recordings of 60 s, and on ten times as many."""

import tempfile
from pathlib import Path

import numpy as np

from harness import CLI, check, cli_json, finish, time_process

PAPER_SIZE = 402
N_HEADS = 67
# Measuring is linear. The cepstral methods add a Gram matrix, which is quadratic and the lesser part at 402.
GROWTH_LIMITS = {"best": 13, "triage": 13, "forest": 40, "knn": 40}


def write_channel(path: Path, seed: int) -> None:
    """60 s of T5-O1 at 250 Hz. PCA needs every recording to differ, and whole heads would take gigabytes."""
    random, frequencies = np.random.default_rng(seed), np.fft.rfftfreq(15000, 1 / 250)
    peak_hz = random.normal(10 - seed % 2, 1)
    gains = 6 / (1 + frequencies) + 4 * np.exp(-((frequencies - peak_hz) ** 2))
    samples = np.fft.irfft(np.fft.rfft(random.normal(0, 150, 15000)) * gains)
    fields = ("0", 8), ("", 160), ("01.01.00", 8), ("00.00.00", 8), ("512", 52), ("60", 8), ("1", 8), ("1", 4)
    signal = ("T5-O1", 96), ("uV", 8), ("-3000", 8), ("3000", 8), ("-30000", 8), ("30000", 88), ("250", 40)
    header = "".join(text.ljust(width) for text, width in (*fields, *signal))
    path.write_bytes(header.encode() + samples.astype("<i2").tobytes())


def write_tables(scratch: Path, kind: str) -> None:
    rows = [f"{kind}{i}.edf,{'abnormal' if i % 2 else 'normal'}\n" for i in range(10 * PAPER_SIZE)]
    for size in (PAPER_SIZE, 10 * PAPER_SIZE):
        (scratch / f"{kind}-{size}.csv").write_text("file,label\n" + "".join(rows[:size]))


def main(scratch: Path) -> None:
    for i in range(10 * PAPER_SIZE):
        write_channel(scratch / f"channel{i}.edf", i)
        if i < 2 * N_HEADS:
            cli_json("simulate", scratch / f"head{i}.edf", "--case", "any-mild" if i % 2 else "any-healthy", "--seed", i)
        else:
            (scratch / f"head{i}.edf").hardlink_to(scratch / f"head{i % (2 * N_HEADS)}.edf")
    for method, limit in GROWTH_LIMITS.items():
        kind = "channel" if method in ("forest", "knn") else "head"
        write_tables(scratch, kind)
        command = ("triage", "train") if method == "triage" else ("screen", "train", "--method", method)
        small, large = (
            time_process(CLI, *command, scratch / f"{kind}-{size}.csv", "--out", scratch / "model.json", repeats=1)
            for size in (PAPER_SIZE, 10 * PAPER_SIZE)
        )
        runs = ", then ".join(f"{run.wall_s:.1f} s and {run.peak_mib:.0f} MiB" for run in (small, large))
        growth = large.cpu_s / small.cpu_s
        check(method, f"{runs}: {growth:.1f} times the processor time", f"at most {limit}", growth <= limit)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
    finish()
