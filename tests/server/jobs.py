"""Functions for real workers to run."""

import os
import sys
import time
from pathlib import Path

_KEPT = []


def nothing():
    pass


def broken_start():
    raise ImportError("no such library")


def stages_then_abort():
    yield "first"
    os.abort()


def stages_then_raise():
    yield "first"
    raise KeyError("second")


def hold_the_gil(mark=None):
    """Like FLINT: one call that neither signal handlers nor other threads can interrupt."""
    yield os.getpid()
    if mark:
        Path(mark).touch()
    sum(range(10**15))


def sleep():
    yield os.getpid()
    time.sleep(1000)


def swell():
    kept = []
    while len(kept) < 60:
        kept.append(b"x" * 10_000_000)
        time.sleep(0.02)
    time.sleep(1000)


def grow():
    _KEPT.append(b"x" * 160_000_000)
    time.sleep(0.3)
    return os.getpid()


def use_the_console():
    print("noise", flush=True)
    os.write(1, b"more noise")
    return sys.stdin.read()


def repeat(value):
    yield [value]
    yield [value, 1]
