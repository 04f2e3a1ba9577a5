"""Writes hrv.fixture.json: made-up beats, and their variability by NumPy and SciPy. Run it with Debian's python3."""
import json
import pathlib

import numpy as np
from scipy.signal import lombscargle

random = np.random.default_rng(1)
times, classes = [0], "N"
while times[-1] < 1_000_000:
    s = times[-1] / 1000
    rr = 850 + 40 * np.sin(2 * np.pi * 0.1 * s) + 25 * np.sin(2 * np.pi * 0.27 * s) + random.normal(0, 15)
    # The second five minutes have too many PVCs for a spectrum.
    ectopic = random.random() < (0.3 if 300 < s < 600 else 0.02)
    times.append(times[-1] + round(rr * (0.6 if ectopic else 1)))
    classes += "V" if ectopic else "N"

t, rr = np.array(times[1:]), np.diff(times).astype(float)
normal = np.array([classes[i : i + 2] == "NN" for i in range(len(rr))])
paired = normal[:-1] & normal[1:]
before, after = rr[:-1][paired], rr[1:][paired]
window = (t - (t - rr)[normal][0]) // 300_000
windows = [normal & (window == each) for each in np.unique(window)]
windows = [each for each in windows if rr[each].sum() >= 240_000]


def power(low, high):
    hz = np.arange(low + 0.001, high, 0.002)
    spectra = [lombscargle(t[w] / 1000, rr[w] - rr[w].mean(), 2 * np.pi * hz) * 2 * rr[w].mean() / 1000 for w in windows]
    return np.mean([0.002 * each.sum() for each in spectra])


expected = {
    "intervals": int(normal.sum()),
    "meanMs": rr[normal].mean(),
    "sdnnMs": rr[normal].std(ddof=1),
    "rmssdMs": np.sqrt(np.mean((after - before) ** 2)),
    "pnn50Percent": 100 * np.mean(abs(after - before) > 50),
    "sd1Ms": ((after - before) / np.sqrt(2)).std(ddof=1),
    "sd2Ms": ((after + before) / np.sqrt(2)).std(ddof=1),
    "windows": len(windows),
    "lfMs2": power(0.04, 0.15),
    "hfMs2": power(0.15, 0.4),
}
fixture = {"intervalsMs": rr.astype(int).tolist(), "classes": classes, "expected": expected}
pathlib.Path(__file__).with_name("hrv.fixture.json").write_text(json.dumps(fixture) + "\n")
