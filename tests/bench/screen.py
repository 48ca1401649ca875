"""A private X screen whose pixels can be watched, for timing keys that page-bench does not press."""

import ctypes
import mmap
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

WIDTH, HEIGHT = 1920, 1080
WATCHED_ROWS = range(200, 900, 11)
STILL_S = 0.15
PATIENCE_S = 20


class Screen:
    def __init__(self, display: str, frame: mmap.mmap) -> None:
        self.frame = frame
        self.x11, self.xtest = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXtst.so.6")
        self.x11.XOpenDisplay.restype = ctypes.c_void_p
        self.x11.XStringToKeysym.restype = ctypes.c_ulong
        self.x11.XKeysymToKeycode.restype = ctypes.c_ubyte
        self.connection = ctypes.c_void_p(self.x11.XOpenDisplay(display.encode()))

    def glance(self) -> bytes:
        """Parts of rows across the traces. The pixels are the end of the file."""
        starts = (len(self.frame) - 4 * (WIDTH * (HEIGHT - row) - 300) for row in WATCHED_ROWS)
        return b"".join(self.frame[start : start + 4 * 400] for start in starts)

    def tap(self, key: str) -> None:
        symbol = ctypes.c_ulong(self.x11.XStringToKeysym(key.encode()))
        code = self.x11.XKeysymToKeycode(self.connection, symbol)
        for is_down in (True, False):
            self.xtest.XTestFakeKeyEvent(self.connection, code, is_down, ctypes.c_ulong(0))
        self.x11.XFlush(self.connection)

    def answer_ms(self, key: str) -> float:
        """From a key to the last change that follows."""
        picture, pressed_s, changed_s = self.glance(), time.perf_counter(), 0.0
        self.tap(key)
        while not changed_s or time.perf_counter() < changed_s + STILL_S:
            if time.perf_counter() > pressed_s + PATIENCE_S:
                raise TimeoutError(f"{key} gave no still picture")
            time.sleep(0.0003)
            if (latest := self.glance()) != picture:
                picture, changed_s = latest, time.perf_counter()
        return 1000 * (changed_s - pressed_s)


@contextmanager
def showing(*command: object) -> Iterator[Screen]:
    """Runs a program with fresh settings, and yields once it has drawn something detailed."""
    with ExitStack() as stack:
        home = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        env = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
        env.update(HOME=home, XDG_RUNTIME_DIR=home, GSETTINGS_BACKEND="memory", GDK_BACKEND="x11")

        def start(*words: object) -> subprocess.Popen[bytes]:
            process = subprocess.Popen(list(map(str, words)), env=env, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        server = start("Xvfb", "-displayfd", 1, "-nolisten", "tcp", "-fbdir", home, "-screen", 0, f"{WIDTH}x{HEIGHT}x24")
        assert server.stdout
        env["DISPLAY"] = f":{int(server.stdout.readline())}"
        with Path(home, "Xvfb_screen0").open("rb") as file:
            screen = Screen(env["DISPLAY"], mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ))
        stack.callback(screen.x11.XCloseDisplay, screen.connection)
        start("openbox")
        time.sleep(1)
        start(*command)
        deadline_s = time.perf_counter() + PATIENCE_S
        while len(set(screen.glance())) < 50:
            if time.perf_counter() > deadline_s:
                raise TimeoutError(f"{command} drew nothing")
            time.sleep(0.05)
        time.sleep(2)
        yield screen
