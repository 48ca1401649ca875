"""What the benchmarks share: paths, whole-process timing, and the verdict."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TRACEWISE_BUILD", ROOT / "build"))
CLI = BUILD / "tracewise-cli"
SKIPPED = 77

_missed: list[str] = []


class Run(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mib: float


def skip(reason: str) -> NoReturn:
    """Leaves out the rest. A target already missed still fails the benchmark."""
    print(f"skipped: {reason}")
    sys.exit(1 if _missed else SKIPPED)


def shared(relative: str) -> Path:
    path = Path(os.environ.get("TRACEWISE_SHARED", ROOT.parent / "shared")) / relative
    return path if path.exists() else skip(f"{path} is absent")


def long_edf(hours: int) -> Path:
    """A 21-channel 256 Hz recording, made once and kept in the build folder."""
    path = BUILD / f"long-{hours}h.edf"
    if not path.exists():
        draft = path.with_suffix(".part")
        subprocess.run([str(shared("tools/make-long-edf")), str(hours), str(draft)], check=True)
        draft.rename(path)
    return path


def cli_json(*arguments: object) -> Any:
    done = subprocess.run([str(CLI), *map(str, arguments), "--json"], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def time_process(*command: object, repeats: int = 3) -> Run:
    """The fastest of several runs of a whole process."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            sys.exit(f"{command} exited with {process.returncode}")
        runs.append(Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(runs)


def check(name: str, figure: str, target: str, met: bool) -> None:
    print(f"{name}: {figure} (target {target}){'' if met else '  MISSED'}", flush=True)
    if not met:
        _missed.append(name)


def finish() -> NoReturn:
    sys.exit(1 if _missed else 0)
