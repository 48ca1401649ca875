#!/usr/bin/python3
"""The reading room beside EDFbrowser, timed from outside: launch, paging, memory, other changes, held keys."""

import json
import shutil
import subprocess
import time
from statistics import median

from harness import BUILD, check, finish, long_edf, shared, skip
from screen import Screen, showing

WINDOW = BUILD / "tracewise"
ROUNDS = 3  # a launch is timed only once in each
SAME = 1.1  # what two runs of one thing differ by
HELD_PRESSES = 200
HELD_INTERVAL_S = 0.002  # faster than any page can be drawn

Figures = dict[str, float]


def page_bench(hours: int, *viewer: object) -> Figures:
    command = [shared("tools/page-bench"), long_edf(hours), *viewer]
    figures: Figures = json.loads(subprocess.check_output(list(map(str, command))))
    return figures


def best_runs() -> list[Figures]:
    """Ours and the peer's for 1 h and 72 h, all in turns: the least of each time, and the most memory."""
    viewers = ("--", str(WINDOW)), ("edfbrowser",)
    rounds = [[page_bench(hours, *viewer) for viewer in viewers for hours in (1, 72)] for _ in range(ROUNDS)]
    return [
        {key: (max if key == "peak_mib" else min)(run[key] for run in runs) for key in runs[0]} for runs in zip(*rounds)
    ]


def check_ratio(name: str, ours: float, other: float, unit: str, limit: float) -> None:
    check(name, f"{ours / other:.2f} ×, {ours:.3g} against {other:.3g} {unit}", f"at most {limit} ×", ours <= limit * other)


def compare_with_peer() -> None:
    short, long, short_peer, long_peer = best_runs()
    check_ratio("key press to new page", short["page_ms_median"], short_peer["page_ms_median"], "ms", 0.6)
    # With 72 h, the overview and the spike search are at work from the first page turn to the last.
    check_ratio("the same while the engine runs", long["page_ms_median"], long_peer["page_ms_median"], "ms", 0.6)
    check_ratio("its 95th percentile", long["page_ms_p95"], long_peer["page_ms_p95"], "ms", 1)
    check_ratio("launch, 1 h", short["first_traces_s"], short_peer["first_traces_s"], "s", 1.3)
    check_ratio("launch, 72 h", long["first_traces_s"], long_peer["first_traces_s"], "s", 0.45)
    check_ratio("launch, 72 h against 1 h", long["first_traces_s"], short["first_traces_s"], "s", SAME)
    peak = max(short["peak_mib"], long["peak_mib"])
    check("peak memory", f"{peak} MiB; EDFbrowser {long_peer['peak_mib']}", "under 200", peak < 200)
    check_ratio("memory, 72 h against 1 h", long["peak_mib"], short["peak_mib"], "MiB", SAME)


def after_holding_ms(screen: Screen, key: str) -> float:
    for _ in range(HELD_PRESSES):
        screen.tap(key)
        time.sleep(HELD_INTERVAL_S)
    return screen.answer_ms(key)


def time_other_keys() -> None:
    with showing(WINDOW, long_edf(72)) as screen:
        rounds = [[screen.answer_ms(key) for key in (jump, "m", "F3")] for jump in 9 * ["End", "Home"]]
        fresh_ms, montage_ms, filter_ms = (median(times[i] for times in rounds) for i in range(3))
        for name, change_ms in ("montage", montage_ms), ("filter", filter_ms):
            check_ratio(f"{name} change against a page not drawn ahead", change_ms, fresh_ms, "ms", 2)
        for key in "Next", "Right", "m":
            rest_ms = median(after_holding_ms(screen, key) for _ in range(3))
            check_ratio(f"at rest after holding {key}, against such a page", rest_ms, fresh_ms, "ms", 4)


if __name__ == "__main__":
    for program in "edfbrowser", "Xvfb", "openbox", str(WINDOW):
        if not shutil.which(program):
            skip(f"{program} is absent")
    compare_with_peer()
    time_other_keys()
    finish()
