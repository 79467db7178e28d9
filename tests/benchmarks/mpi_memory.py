"""python3 mpi_memory.py BIN_FOLDER MPIRUN...: the peak memory of ellone-mpi's processes against ellone's."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

# Runs a command, and leaves its peak resident memory, in kB, in a file of its own.
WATCHER = """
import os, resource, subprocess, sys
status = subprocess.call(sys.argv[1:], close_fds=False)
open(f"{os.getpid()}.peak", "w").write(str(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))
sys.exit(status)
"""


def spikes(random: np.random.Generator, size: int, density: float) -> np.ndarray:
    return np.sign(random.standard_normal(size)) * (random.random(size) < density)


def write_problems(folder: Path) -> dict[str, str]:
    """The flags for A. NAME.npy holds each problem's x."""
    random = np.random.default_rng(0)
    np.save(folder / "rows.npy", np.flatnonzero(random.random(256**3) < 0.25))
    np.save(folder / "dct.npy", spikes(random, 256**3, 0.002))
    matrix = np.lib.format.open_memmap(folder / "A.npy", "w+", float, (5000, 50000))
    for row in matrix:
        row[:] = random.random(50000) - 0.5
    np.save(folder / "dense.npy", spikes(random, 50000, 0.004))
    return {"dct": "--transform dct --shape 256x256x256 --rows rows.npy", "dense": "--matrix A.npy"}


def peak_megabytes(folder: Path, launcher: list[str], program: Path, flags: str) -> float:
    solve = f"bpdn {flags} --b b.npy --lambda-ratio 0.05 --threads 1 -q -o x.npy --report report.json"
    subprocess.run(
        [*launcher, sys.executable, "-c", WATCHER, program, *solve.split()], cwd=folder, check=True
    )
    peaks = []
    for path in folder.glob("*.peak"):
        peaks.append(int(path.read_text()) * 1024 / 1e6)
        path.unlink()
    products = json.loads((folder / "report.json").read_text())["products"]
    print(f"  {len(peaks)} of {program.name}: at most {max(peaks):.0f} MB, {products} products", flush=True)
    return max(peaks)


def main() -> None:
    programs, launcher = Path(sys.argv[1]).resolve(), sys.argv[2:]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, flags in write_problems(folder).items():
            print(name)
            measure = f"apply {flags} --x {name}.npy -o b.npy"
            subprocess.run([programs / "ellone", *measure.split()], cwd=folder, check=True)
            serial = peak_megabytes(folder, [], programs / "ellone", flags)
            spread = peak_megabytes(folder, launcher, programs / "ellone-mpi", flags)
            print(f"  {spread / serial:.0%} of the serial peak")


if __name__ == "__main__":
    main()
