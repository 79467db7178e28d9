"""Times ellone beside its peers, on the same data and cores, and prints a Markdown table."""

from __future__ import annotations

import argparse
import json
import re
import subprocess
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import contestants
import numpy as np
from contestants import Attempt, Contest
from workloads import Workload, Workshop

Entry = tuple[Callable[[Workshop], Workload], Callable[[Contest], list[Attempt]]]


def dense(name: str, formulation: str = "bpdn") -> Callable[[Workshop], Workload]:
    return lambda workshop: workshop.dense(name, formulation)


CONTESTS: dict[str, Entry] = {
    "bp, partial DCT": (lambda workshop: workshop.partial_dct("bp"), contestants.spgl1),
    "qcbp, partial DCT": (lambda workshop: workshop.partial_dct("qcbp"), contestants.spgl1),
    "bpdn, Fourier mask": (Workshop.fourier_mask, contestants.fista),
    "bpdn, deblurring": (Workshop.blur, contestants.fista),
    **{
        f"bpdn, dense {name}": (dense(name), contestants.coordinate_descent)
        for name in ("006-p3poly", "007-sgnspike", "011-gausspike", "603-yinyang", "regression")
    },
    "bpdn, sparse": (Workshop.sparse, contestants.coordinate_descent),
    "dantzig, regression": (dense("regression", "dantzig"), contestants.highs),
    "bp, regression": (dense("regression", "bp"), contestants.highs),
}
FLAGS = {"bpdn": "--lambda", "qcbp": "--sigma", "dantzig": "--delta"}


def run_ellone(workshop: Workshop, work: Workload, tolerance: float) -> dict[str, Any]:
    """The report of a fresh process. Any status but `optimal` is an error."""
    b, x, report = (workshop.folder / name for name in ("b.npy", "x.npy", "report.json"))
    np.save(b, work.b)
    command = [workshop.program, work.formulation, "--operator", work.description, "--b", b, "--quiet"]
    command += [FLAGS[work.formulation], repr(work.level)] if work.formulation in FLAGS else []
    command += ["--tol", repr(tolerance), "-o", x, "--report", report]
    subprocess.run([str(word) for word in command], check=True)
    # The peers' copy of the problem must be the one that ellone solved.
    result: dict[str, Any] = json.loads(report.read_text())
    if abs(work.objective(np.load(x).ravel()) / result["objective"] - 1) > 1e-9:
        raise RuntimeError(f"ellone and the peers disagree about {work.description}")
    return result


def describe(attempt: Attempt) -> str:
    if attempt.accurate:
        return f"{attempt.peer} {attempt.seconds:.3g} s ({attempt.setting})"
    reached = f"error {attempt.error:.0e}" if np.isfinite(attempt.error) else "no answer"
    return f"{attempt.peer} not reached ({reached} after {attempt.seconds:.3g} s)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("pattern", nargs="?", default="", help="runs the rows that match this")
    parser.add_argument("--patience", type=float, default=60, help="seconds after which a peer gives up")
    parser.add_argument("--folder", type=Path, help="keeps the problems' files here")
    args = parser.parse_intermixed_args()
    warnings.simplefilter("ignore")  # The peers warn at the loose tolerances that are tried first.

    print("| Work | ellone | Products | Peers | Fastest peer / ellone |\n|---|---|---|---|---|")
    for name, (make, peers) in CONTESTS.items():
        if not re.search(args.pattern, name):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            workshop = Workshop(args.program.resolve(), args.folder or Path(scratch))
            workshop.folder.mkdir(parents=True, exist_ok=True)
            work = make(workshop)
            optimum = run_ellone(workshop, work, 1e-8)["objective"]
            ours = min((run_ellone(workshop, work, contestants.ACCURACY) for _ in range(3)), key=lambda r: r["seconds"])
            attempts = peers(Contest(work, optimum, args.patience))
        fastest = min(attempts, key=lambda attempt: (not attempt.accurate, attempt.seconds))
        ratio = f"{'' if fastest.accurate else '> '}{fastest.seconds / ours['seconds']:.3g}"
        cells = [name, f"{ours['seconds']:.3g} s", ours["products"], "; ".join(map(describe, attempts)), ratio]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
