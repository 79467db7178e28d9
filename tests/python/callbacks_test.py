"""Operators written in Python."""

import gc
import weakref

import ellone as l1
import numpy as np
import pylops
import pytest
from python_support import Counted, planted
from scipy.sparse.linalg import LinearOperator

A, b, truth = planted()


def test_bp_over_a_pylops_operator_is_certified_and_counted():
    rng = np.random.default_rng(0)
    x = np.zeros(1024)
    x[rng.choice(1024, 20, replace=False)] = rng.standard_normal(20)
    operator = pylops.Restriction(1024, rng.choice(1024, 256, replace=False)) @ pylops.signalprocessing.DCT(
        1024
    )
    data = operator @ x
    operator.reset_count()
    result = l1.bp(operator, data)
    assert result.products == operator.matvec_count + operator.rmatvec_count
    assert result.status == "optimal"
    assert result.x == pytest.approx(x, abs=1e-5)
    assert data @ result.dual / abs(operator.H @ result.dual).max() == pytest.approx(abs(x).sum(), rel=2e-6)


@pytest.mark.parametrize("complex_matrix", [False, True])
@pytest.mark.parametrize("complex_x", [False, True])
@pytest.mark.parametrize("declared", [False, True])
@pytest.mark.parametrize(
    "options", [{}, {"real": True}, {"intercept": True, "standardize": True}, {"path": 3}]
)
def test_products_are_the_calls(complex_matrix, complex_x, declared, options):
    matrix, data, _ = planted(complex_matrix=complex_matrix, complex_x=complex_x)
    counted = Counted(matrix)
    operator = LinearOperator(matrix.shape, counted.matvec, counted.rmatvec, dtype=matrix.dtype)
    result = l1.bpdn(operator if declared else counted, data, lambda_ratio=0.1, **options)
    assert result.products == counted.calls
    assert result.objective == pytest.approx(
        l1.bpdn(matrix, data, lambda_ratio=0.1, **options).objective, rel=2e-6
    )


def test_real_code_never_sees_complex_numbers_and_its_calls_are_limited():
    _, data, x = planted(complex_x=True)
    assert l1.bp(Counted(A, np.real), data).x == pytest.approx(x, abs=1e-5)
    counted = Counted(A)
    with pytest.warns(l1.UnprovedWarning):
        l1.bp(counted, data, max_products=21)
    assert 10 < counted.calls <= 21


def test_a_callback_may_keep_change_or_return_its_argument():
    kept = []

    def double(v):
        v *= 2
        kept.append((v, v.copy()))
        return v

    result = l1.bpdn(l1.from_callbacks((3, 3), double, double), [4, 0.25, -2], 1)
    assert result.x == pytest.approx([1.75, 0, -0.75])
    assert all(np.array_equal(*pair) for pair in kept)


@pytest.mark.parametrize("finish", [lambda v: v[:, None], list, lambda v: np.repeat(v, 2)[::2]])
def test_a_result_may_have_any_layout(finish):
    assert l1.bp(Counted(A, finish), b).x == pytest.approx(truth, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "parameter"), [("bp", ()), ("bpdn", (1,)), ("qcbp", (1,)), ("lasso", (3,)), ("dantzig", (1,))]
)
def test_single_precision_sets_the_default_tolerance(name, parameter):
    counted = Counted(A, np.float32)
    result = getattr(l1, name)(counted, b, *parameter)
    assert (result.status, result.tolerance, result.products) == ("optimal", 1e-4, counted.calls)
    assert result.objective == pytest.approx(getattr(l1, name)(A, b, *parameter).objective, rel=2e-4)


def test_a_tolerance_that_was_asked_for_is_never_loosened():
    with pytest.warns(l1.UnprovedWarning):
        result = l1.bpdn(Counted(A, np.float32), b, 1, tol=1e-10)
    assert (result.status, result.tolerance) == ("stalled", 1e-10)


def test_a_part_of_a_composed_operator_may_turn_out_complex():
    matrix, data, x = planted(complex_matrix=True, complex_x=True)
    assert l1.bp(Counted(matrix) @ l1.identity(80), data).x == pytest.approx(x, abs=1e-5)
    assert (2 * l1.as_operator(Counted(matrix))) @ x.real == pytest.approx(2 * matrix @ x.real)


@pytest.mark.parametrize(
    ("finish", "error", "text"),
    [
        (lambda v: v[1:], ValueError, r"A.matvec has shape \(29,\), but should have 30"),
        (lambda v: None, TypeError, "A.matvec must be an array of numbers, not NoneType"),
        (lambda v: v * len(v), ValueError, "do not match"),
        (lambda v: np.float32(v * len(v)), ValueError, "do not match"),
    ],
)
def test_a_faulty_operator_is_named(finish, error, text):
    with pytest.raises(error, match=text):
        l1.bp(Counted(A, finish), b)


@pytest.mark.parametrize("error", [KeyError("mine"), KeyboardInterrupt()])
def test_an_exception_comes_through_as_itself(error):
    def fail(value):
        if counted.calls > 9:
            raise error
        return value

    counted = Counted(A, fail)
    with pytest.raises(type(error)) as caught:
        l1.bp(counted, b)
    assert caught.value is error
    with pytest.raises(type(error)):
        l1.bp(A, b, callback=fail)


def test_a_cycle_through_an_operator_is_collected():
    counted = Counted(A)
    counted.operator = l1.hstack([counted, A]).H
    alive = weakref.ref(counted)
    del counted
    gc.collect()
    assert alive() is None
