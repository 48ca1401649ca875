#!/usr/bin/python3
"""Kills the command line and the window at 200 seeded moments each; the tests run only the first few."""

import re
import subprocess

from harness import BUILD, ROOT, check, finish, skip


def run(name: str, *command: object) -> None:
    done = subprocess.run([*map(str, command), "-m", "thorough"], capture_output=True, text=True)
    tally = re.search(r"\d+ kills.*", done.stdout)
    whole = done.returncode == 0 and tally is not None
    figure = f"{tally[0]}; nothing lost" if whole and tally else done.stdout[-500:] + done.stderr[-500:]
    check(name, figure, "every acknowledged score kept, every study whole", whole)


def main() -> None:
    run("inside a write", BUILD / "tests/study-durability", "-p", "/durability/kills-within-writes")
    run("command line", BUILD / "tests/study-durability", "-p", "/durability/killed-commands")
    if not (BUILD / "tests/gui-survival").exists():
        skip("the window is not built")
    run("window", ROOT / "build-aux/with-display", BUILD / "tests/gui-survival", "-p", "/survival/kills")
    finish()


main()
