"""Every formulation through the command line: answers, reports and exit statuses."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.fft
import scipy.io
import scipy.sparse
from cli_support import TRIANGLE, numbers, report, write_triangle
from conftest import PROGRAM
from numpy.testing import assert_allclose

FORMULATIONS = ["bp", "bpdn", "qcbp", "lasso", "sqrt-lasso", "dantzig", "decode", "ncm"]
FIELDS = {"status", "formulation", "method", "objective", "gap", "violation", "nonzeros", "iterations"}
FIELDS |= {"products", "seconds", "format_version", "methods"}
# x converges as the square root of the gap at worst.
X_TOLERANCE = 5e-3


@pytest.mark.parametrize(
    ("command", "last", "objective"),
    [
        ("bp", 5, 5),
        ("bpdn --lambda 1", 4, 4.5),
        ("bpdn --lambda-ratio 0.2", 4, 4.5),
        ("bpdn --lambda 1 --method ipm --ipm-cg-iterations 50", 4, 4.5),
        ("bpdn --lambda 1 --black-box --threads 1 --cache-megabytes 0", 4, 4.5),
        ("qcbp --sigma 1", 4, 4),
        ("lasso --radius 4", 4, 0.5),
        ("sqrt-lasso --lambda 0.5", 5, 2.5),
        ("dantzig --delta 1", 4, 4),
        ("dantzig --delta 1 --column-norms", 4, 4),
        ("bpdn --lambda 5", 0, 12.5),
    ],
)
def test_known_answers(ellone, command, last, objective):
    write_triangle()
    done = ellone(*command.split(), *TRIANGLE, "--report", "report.json", "--dual", "y.npy")
    assert_allclose(numbers(done), [0, 0, last], atol=X_TOLERANCE)
    figures = report()
    assert set(figures) >= FIELDS
    assert (figures["status"], figures["formulation"]) == ("optimal", command.split()[0])
    assert figures["objective"] == pytest.approx(objective, rel=1e-5)
    assert figures["nonzeros"] == (last > 0)
    assert np.load("y.npy").shape == ((3,) if "dantzig" in command else (2,))
    assert "‖x‖₁" in done.stderr


def test_decode_ignores_a_corrupted_entry(ellone):
    np.save("A.npy", np.vander(np.arange(7.0), 2))
    np.save("b.npy", [1, 3, 5, -70, 9, 11, 13])
    assert_allclose(numbers(ellone("decode", "--matrix", "A.npy", "--b", "b.npy")), [2, 1], atol=1e-4)


def test_nearest_correlation_matrix(ellone):
    Path("C.csv").write_text("1,1,0\n1,1,1\n0,1,1\n")
    done = ellone("ncm", "--matrix", "C.csv", "--dual", "y.npy", "--report", "report.json")
    a, b = 0.76069, 0.15730
    assert_allclose(np.loadtxt(done.stdout.splitlines()), [[1, a, b], [a, 1, a], [b, a, 1]], atol=1e-3)
    assert report()["eigendecompositions"] > 0
    assert np.load("y.npy").shape == (3,)


@pytest.mark.parametrize("name", ["C.npy", "F.npy", "A.mtx", "S.mtx", "A.mat:A"])
def test_storage_order_does_not_change_a_matrix(ellone, name):
    A = np.array([[1, 2], [3, 4]])
    np.save("C.npy", A)
    np.save("F.npy", np.asfortranarray(A))
    scipy.io.mmwrite("A.mtx", A)
    scipy.io.mmwrite("S.mtx", scipy.sparse.coo_matrix(A))
    scipy.io.savemat("A.mat", {"A": A, "b": [[1, 3]]})
    assert_allclose(numbers(ellone("bp", "--matrix", name, "--b", "A.mat:b")), [1, 0], atol=1e-4)


@pytest.mark.parametrize(
    ("b", "flags", "x"),
    [
        ([3, -2, 0.5], "", [2, -1, 0]),
        ([3, -2, 0.5], "--nonnegative", [2, 0, 0]),
        ([3, -2, 0.5], "--weights w.txt", [2, 0, 0.5]),
        ([3 + 4j, 0.5j, 0], "", [2.4 + 3.2j, 0, 0]),
        ([3 + 4j, 0.5j, 0], "--real", [2, 0, 0]),
    ],
)
def test_variants_of_the_penalty(ellone, b, flags, x):
    np.save("b.npy", b)
    Path("w.txt").write_text("1\ninf\n0\n")
    ellone("bpdn", "--transform", "identity", "--b", "b.npy", "--lambda", 1, "-o", "x.npy", *flags.split())
    assert_allclose(np.load("x.npy"), x, atol=X_TOLERANCE)
    assert np.iscomplexobj(np.load("x.npy")) == np.iscomplexobj(x)


def test_the_dual_that_is_written_proves_the_answer(ellone):
    rng = np.random.default_rng(0)
    rows, truth = rng.permutation(1000)[:300], rng.normal(size=1000) * (rng.random(1000) < 0.03)
    A = scipy.fft.dct(np.eye(1000), axis=0, norm="ortho")[rows]
    np.save("rows.npy", rows + 1.0)
    np.save("b.npy", b := A @ truth)
    flags = "--transform dct --shape 1000 --rows rows.npy --one-based --b b.npy -o x.npy --dual y.npy"
    ellone("bp", *flags.split(), "--tol", 1e-8)
    x, y = np.load("x.npy"), np.load("y.npy")
    assert np.linalg.norm(A @ x - b) <= 1.01e-8 * np.linalg.norm(b)
    assert b @ y / abs(A.T @ y).max() == pytest.approx(abs(x).sum(), rel=1.01e-8)


def test_an_infeasible_problem_exits_with_3_and_a_proof(ellone):
    np.save("A.npy", A := np.array([[1, 1, 0], [0, 1, 1], [1, 1, 0]]))
    np.save("b.npy", b := np.array([2, 2, 3]))
    ellone("bp", "--matrix", "A.npy", "--b", "b.npy", "--dual", "y.npy", "--report", "report.json", status=3)
    y = np.load("y.npy")
    assert report()["status"] == "infeasible"
    assert abs(A.T @ y).max() < 1e-9 < b @ y


@pytest.mark.parametrize(
    ("flag", "value", "status"), [("--max-products", 8, "product_limit"), ("--time-limit", 0, "time_limit")]
)
def test_a_limit_exits_with_1_and_still_writes(ellone, flag, value, status):
    rng = np.random.default_rng(0)
    np.savez("p.npz", A=rng.normal(size=(30, 90)), b=rng.normal(size=30))
    done = ellone(
        "bp", "--matrix", "p.npz:A", "--b", "p.npz:b", flag, value, "--report", "report.json", status=1
    )
    assert report()["status"] == status
    assert report()["products"] <= 8
    assert len(numbers(done)) == 90
    assert flag in done.stderr


def test_wisdom_is_kept_and_read_again(ellone):
    np.save("b.npy", np.arange(64.0))
    command = ("bpdn", "--transform", "dct", "--b", "b.npy", "--lambda", 1, "--wisdom", "plans.txt")
    first = numbers(ellone(*command))
    assert "fftw_wisdom" in Path("plans.txt").read_text()
    assert_allclose(numbers(ellone(*command)), first, atol=X_TOLERANCE)


@pytest.mark.parametrize("name", FORMULATIONS)
def test_help_shows_the_formula_and_an_example_under_both_names(ellone, name):
    text = ellone(name, "--help").stdout
    assert re.search(rf"\n  min .*\n(.|\n)*Examples?:\n  ellone {name} --", text)
    assert ("--ipm-sigma1" in text) == bool(re.search(r"--method NAME .*\bipm\b", text))
    link = PROGRAM.with_name(f"ellone-{name}")
    assert subprocess.check_output([link, "--help"], text=True) == text
    assert f"  {name} " in ellone("--help").stdout


def test_version_and_no_arguments(ellone):
    assert re.fullmatch(r"ellone \d+\.\d+\.\d+\n", ellone("--version").stdout)
    assert "usage" in ellone(status=2).stderr
