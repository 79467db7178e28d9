"""Copies bench_operators' output, with PyWavelets' times beside its wavelet lines.

Usage: build/bin/bench_operators | python3 tests/benchmarks/wavelets.py
"""

import sys
import timeit
from collections.abc import Callable

import numpy as np
import pywt


def microseconds(call: Callable[[], object]) -> float:
    return 1e6 * min(timeit.repeat(call, number=1, repeat=7))


def compare(family: str, forward: float, adjoint: float) -> str:
    image = np.random.default_rng(0).standard_normal((512, 512))
    bands = pywt.wavedec2(image, family, "periodization", 4)
    analysis = microseconds(lambda: pywt.wavedec2(image, family, "periodization", 4))
    synthesis = microseconds(lambda: pywt.waverec2(bands, family, "periodization"))
    ratios = f"{forward / analysis:.2f}, {adjoint / synthesis:.2f}"
    return f"   {ratios} of PyWavelets ({analysis:.0f}), limit 0.5"


if __name__ == "__main__":
    # Reading to the end first keeps the two sides from competing for the cores.
    for line in sys.stdin.read().splitlines():
        words = line.split()
        extra = compare(words[1], float(words[2]), float(words[3])) if words[0] == "wavelet" else ""
        print(line + extra)
