#!/usr/bin/python3
"""Prints SciPy's and PyWavelets' features of the wave in tests/analysis/test-ied-features.c."""

import numpy as np
import pywt
from scipy import signal


def main() -> None:
    n = np.arange(512) - 256.0
    wave = -90 * np.exp(-((n / 4) ** 2)) - 35 * np.exp(-(((n - 40) / 18) ** 2)) + 12 * np.sin(n * 0.23) + 3 * np.cos(n * 1.1)
    inside = slice(192, 320)
    x = wave[inside]

    def band(low: float, high: float) -> np.ndarray:
        taps = signal.firwin(257, high, fs=256) - signal.firwin(257, low, fs=256)
        return np.convolve(wave, taps, "same")[inside]

    _, seconds, density = signal.spectrogram(x, 256, "hamming", 32, 24, detrend=False)
    top = np.unravel_index(density.argmax(), density.shape)
    _, detail = pywt.dwt(pywt.dwt(x, "db4")[0], "db4")
    rebuilt = pywt.idwt(pywt.idwt(None, detail, "db4")[:67], None, "db4")[:128]
    features = {
        "morphology.whole.peak": x.min(),
        "morphology.whole.line_length": np.abs(np.diff(x)).sum(),
        "morphology.whole.duration": np.diff([i for i in signal.argrelmax(x)[0] if 50 < i < 78]).max() / 0.256,
        "morphology.beta.peak_to_peak": np.ptp(band(12, 32)),
        "nleo.k1.max": (wave**2 - np.roll(wave, 1) * np.roll(wave, -1))[inside].max(),
        "nleo.k40.std": (wave**2 - np.roll(wave, 40) * np.roll(wave, -40))[inside].std(),
        "dwt.db4.d2.min": rebuilt.min(),
        "energy.1_5": (band(1, 5) ** 2).sum(),
        "energy.11_47": (band(11, 47) ** 2).sum(),
        "spectrogram.mean": density.mean(),
        "spectrogram.max": density.max(),
        "spectrogram.max_s": seconds[top[1]] - 0.25,
        "spectrogram.std_over_time": density.mean(0).std(),
        "spectrogram.mean_std_over_time": density.std(1).mean(),
        "spectrogram.near_time.12": density[top[0]].mean(),
    }
    for name, value in features.items():
        print(f'{{"{name}", {value:.7g}}},')


if __name__ == "__main__":
    main()
