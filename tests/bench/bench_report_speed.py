#!/usr/bin/python3
"""The background report against MNE-Python's loading and Welch spectra, as whole processes."""

import sys

from harness import CLI, check, finish, long_edf, time_process

MNE = "import sys, mne; mne.io.read_raw_edf(sys.argv[1], preload=True).compute_psd('welch', n_fft=1280)"

if __name__ == "__main__":
    ours = time_process(CLI, "report", long_edf(1), "--json", repeats=5)
    peer = time_process(sys.executable, "-c", MNE, long_edf(1))
    figure = f"{peer.wall_s / ours.wall_s:.0f} times: {ours.wall_s:.3f} s ({ours.cpu_s:.3f} s of CPU)"
    check("report on 1 h", f"{figure} against {peer.wall_s:.2f} s", "10 times", peer.wall_s >= 10 * ours.wall_s)
    longer = time_process(CLI, "report", long_edf(8), "--json")
    figure = f"{ours.peak_mib:.0f} MiB for 1 h, {longer.peak_mib:.0f} for 8 h; MNE-Python {peer.peak_mib:.0f} for 1 h"
    check("memory", figure, "no growth", longer.peak_mib < 1.15 * ours.peak_mib)
    print(f"report on 8 h: {longer.wall_s:.3f} s")
    finish()
