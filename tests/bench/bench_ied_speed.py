#!/usr/bin/python3
"""Wavelet features against batched PyWavelets, and detection against MNE-Python's loading and band-pass."""

import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import CLI, check, finish, long_edf, time_process

WAVEFORMS = 5000
MNE = "import sys, mne; mne.io.read_raw_edf(sys.argv[1], preload=True).filter(1, 70)"
# Prints its seconds of computing, without start-up or reading, and its largest difference from our matrix.
PYWAVELETS = """
import sys, time, numpy as np, pywt
x, ours = np.loadtxt(sys.argv[1]), np.load(sys.argv[2])
names = open(sys.argv[3]).read().split()
start, columns = time.perf_counter(), []
for wavelet in [name[4:-7] for name in names[::40]]:
    a, lengths = x, []
    for level in range(5):
        lengths.append(a.shape[1])
        a, d = pywt.dwt(a, wavelet)
        for parts in ((a, None), (None, d)):
            for length in reversed(lengths):
                parts = (pywt.idwt(*parts, wavelet)[:, :length], None)
            high, low = parts[0].max(1), parts[0].min(1)
            columns += [parts[0].std(1), high, low, np.maximum(high, -low)]
print(time.perf_counter() - start, np.abs(np.array(columns).T - ours).max())
"""


def time_detection() -> None:
    ours = time_process(CLI, "ied", "detect", long_edf(1), "--json")
    peer = time_process(sys.executable, "-c", MNE, long_edf(1))
    figure = f"{ours.wall_s:.2f} s ({ours.cpu_s:.2f} s of CPU) against {peer.wall_s:.2f} s ({peer.cpu_s:.2f})"
    check("detection in 1 h", figure, "faster than MNE-Python loads and filters", ours.wall_s < peer.wall_s)
    longer = time_process(CLI, "ied", "detect", long_edf(8), "--json", repeats=1)
    figure = f"{ours.peak_mib:.0f} MiB for 1 h, {longer.peak_mib:.0f} for 8 h; MNE-Python {peer.peak_mib:.0f} for 1 h"
    check("memory", figure, "no growth", longer.peak_mib < 1.15 * ours.peak_mib)


def time_wavelets(folder: Path) -> None:
    waves, matrix, names = folder / "waves.txt", folder / "features.npy", folder / "names.txt"
    draw = random.Random(1)
    with waves.open("w") as file:
        for _ in range(WAVEFORMS):
            height, width = draw.uniform(30, 150), draw.uniform(3, 12)
            wave = (draw.gauss(0, 8) - height * math.exp(-(((i - 64) / width) ** 2)) for i in range(128))
            print(*(f"{value:.3f}" for value in wave), file=file)
    command = [CLI, "ied", "features", "--waveforms", waves, "--only", "dwt", "--normalize", "none", "--out", matrix]
    names.write_bytes(subprocess.check_output(list(map(str, command))))
    ours = time_process(*command)
    peer_s, difference = map(float, subprocess.check_output([sys.executable, "-c", PYWAVELETS, waves, matrix, names]).split())
    figure = f"{peer_s / ours.wall_s:.0f} times: {ours.wall_s:.3f} s ({ours.cpu_s:.3f} s of CPU) against {peer_s:.1f} s"
    check(f"2,120 features of {WAVEFORMS} waveforms", figure, "30 times", peer_s >= 30 * ours.wall_s)
    check("largest difference", f"{difference:.1e} µV", "1e-3", difference <= 1e-3)


if __name__ == "__main__":
    time_detection()
    with tempfile.TemporaryDirectory() as scratch:
        time_wavelets(Path(scratch))
    finish()
