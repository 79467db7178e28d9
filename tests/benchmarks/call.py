"""What a call from Python costs beyond the same call from C++. Needs PYTHONPATH=build/python."""

import subprocess
import timeit
from pathlib import Path

import ellone
import numpy as np

names = {"bpdn": ellone.bpdn, "A": np.array([[1.0, 0, 1], [0, 1, 1]]), "b": np.array([4.0, 4])}
cpp = float(subprocess.check_output(Path(__file__).parents[2] / "build/bin/bench_call"))
print(f"{'C++':45} {cpp:5.1f} µs")
for call in ("bpdn(A, b, 1)", "bpdn(A, b, 1, tol=1e-6, max_products=1000)"):
    python = min(timeit.repeat(call, number=200, repeat=15, globals=names)) / 200 * 1e6
    print(f"{call:45} {python:5.1f} µs, {python - cpp:.1f} more")
