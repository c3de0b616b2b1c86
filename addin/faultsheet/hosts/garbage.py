"""Garbage collection in a process that stays up to answer one request after another."""

import gc


def collect_seldom() -> None:
    """What is loaded by now stays, and a study makes many small objects: both make frequent collecting a waste."""
    gc.freeze()
    gc.set_threshold(20_000, 10, 10)
