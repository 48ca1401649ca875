#!/usr/bin/python3
"""Input past each stated limit must be refused, by name, within a second and 1 GiB of address space."""

import contextlib
import os
import resource
import shutil
import sqlite3
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import harness

MIB = 1 << 20
FIXTURES = harness.ROOT / "tests/fixtures/v1"


def edf(signals: int, per_record: int, record_s: str, records: int, label: str = "O1") -> bytes:
    head = f"{0:<168}01.01.0000.00.00{256 * (signals + 1):<8}{'EDF+D':<44}{records:<8}{record_s:<8}{signals:<4}"
    fields = [(label, 16), ("", 80), ("uV", 8), (-1, 8), (1, 8), (-100, 8), (100, 8), ("", 80), (per_record, 8), ("", 32)]
    return (head + "".join(f"{value:<{width}}" * signals for value, width in fields)).encode()


def annotated(records: int, notes: bytes, step_s: int) -> bytes:
    """One signal, and one of annotations, of the same size."""
    size = (len(notes) + 33) // 2
    head = edf(2, size, "1", records).replace(b"O1".ljust(16) * 2, b"O1".ljust(16) + b"EDF Annotations ")
    stamped = (b"+%d\x14\x14\0" % (record * step_s) + notes for record in range(records))
    return head + b"".join(bytes(2 * size) + text.ljust(2 * size, b"\0") for text in stamped)


def cases(folder: Path) -> Iterator[tuple[str, list[object]]]:
    def write(name: str, content: bytes, size: int = 0) -> Path:
        path = folder / name
        path.write_bytes(content)
        os.truncate(path, max(size, len(content)))
        return path

    recording = folder / "ordinary.edf"
    harness.cli_json("simulate", recording, "--duration", 20)
    yield "9,999 signals", ["info", write("a.edf", edf(9999, 1, "1", 1), 4 * MIB)]
    yield "100 MHz", ["info", write("a.edf", edf(1, 99999999, "1", 1), 400 * MIB)]
    yield "1,000 days", ["info", write("a.edf", edf(1, 1, "86400", 1000), 2512)]
    yield "200,000 gaps", ["info", write("a.edf", annotated(200_000, b"", 2))]
    yield "3 million annotations", ["info", write("a.edf", annotated(3000, b"+1\x14a\x14\0" * 1000, 1))]

    header = b"item,rater,score\n"
    yield "a 4 GiB table", ["agreement", write("a.csv", header, 4096 * MIB)]
    yield "9 million rows", ["agreement", write("a.csv", header + b"1,a,1\n" * 9_000_000)]
    yield "a million columns", ["agreement", write("a.csv", b"item" + b",r" * 1_000_000 + b"\n1,2,3\n")]
    wide = b"item" + b"".join(b",r%d" % i for i in range(1000)) + b"\n"
    yield "30 million cells", ["agreement", write("a.csv", wide + (b"1" + b",1" * 1000 + b"\n") * 30_000)]
    many = header + b"".join(b"%d,r%d,%d\n" % (i % 7, i, i % 3) for i in range(100_000))
    yield "100,000 raters", ["agreement", write("a.csv", many)]
    fine = header + b"".join(b"%d,r%d,%d\n" % (i // 2, i % 2, i) for i in range(100_000))
    yield "100,000 categories", ["agreement", write("a.csv", fine)]

    detect = ["ied", "detect", recording, "--model"]
    yield "a 4 GiB model", [*detect, write("a.json", b"{", 4096 * MIB)]
    yield "a model nested a million deep", [*detect, write("a.json", b'{"a":' + b"[" * 1_000_000)]
    yield "a model of 20 million values", [*detect, write("a.json", b'{"a":[' + b"1," * 20_000_000 + b"1]}")]
    yield "4 GiB of waveforms", ["ied", "features", "--waveforms", write("a.txt", b"1 ", 4096 * MIB)]
    yield "200,000 waveforms", ["ied", "features", "--waveforms", write("a.txt", (b"1 " * 128 + b"\n") * 200_000)]
    yield "4 GiB of criteria", ["report", recording, "--criteria", write("a.ini", b"[a]\n", 4096 * MIB)]
    yield "a 4 GiB scene", ["simulate", folder / "out.edf", "--scene", write("a.json", b"{", 4096 * MIB)]
    yield "a year's simulation", ["simulate", folder / "out.edf", "--duration", 31_000_000]

    study = shutil.copy(FIXTURES / "study.tracewise", folder)
    yield "4 GiB that is no pack", ["study", "merge", study, write("a.twpack", b"SQLite format 3\0", 4096 * MIB)]
    pack = shutil.copy(FIXTURES / "pack.twpack", folder)
    with contextlib.closing(sqlite3.connect(pack)) as database, database:
        numbers = "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 30000)"
        database.execute(f"{numbers} INSERT INTO raters SELECT i, i, 0 FROM n")
    yield "a pack of 30,000 raters", ["study", "merge", study, pack]


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (1024 * MIB, 1024 * MIB))


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, arguments in cases(Path(folder)):
            before = cpu_of_children()
            command = [str(harness.CLI), *map(str, arguments)]
            done = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap_memory, timeout=120)
            seconds = cpu_of_children() - before
            message = done.stderr.strip().rpartition("\n")[2].replace(folder + "/", "")
            refused = done.returncode in (1, 2) and bool(message)
            harness.check(name, f"{seconds:.2f} s, status {done.returncode}, {message}", "1 s", refused and seconds < 1)
    harness.finish()


if __name__ == "__main__":
    main()
