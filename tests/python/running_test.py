"""Threads and signals."""

import _thread
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import ellone as l1
import numpy as np
import pytest
from python_support import Counted, planted


def solve_for_long(action):
    """Has another thread act during a solve in C++ alone, which it can only if the GIL is free."""
    A, b = l1.cumsum(20_000), np.random.default_rng(0).standard_normal(20_000)
    timer = threading.Timer(0.2, action)
    timer.start()
    try:
        return l1.bp(A, b, method="ppa-cm", tol=1e-12, time_limit=60, max_products=1e9)
    finally:
        timer.join()


def press_control_c():
    os.kill(os.getpid(), signal.SIGINT)


@pytest.fixture
def handle():
    previous = signal.getsignal(signal.SIGINT)
    yield lambda handler: signal.signal(signal.SIGINT, handler)
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("action", [press_control_c, _thread.interrupt_main])
def test_an_interrupt_is_raised(action, handle):
    handle(signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        solve_for_long(action)
    assert l1.bp([[2]], [4]).status == "optimal"


def test_a_handler_that_returns_gets_the_best_point(handle):
    calls = []
    handle(lambda *_: calls.append(1))
    with pytest.warns(l1.UnprovedWarning):
        assert solve_for_long(press_control_c).status == "interrupted"
    assert calls == [1]


@pytest.mark.parametrize("form", [np.asarray, Counted])
def test_threads_may_share_an_operator(form):
    A, b, truth = planted()
    operator = l1.as_operator(form(A))
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda k: l1.bp(operator, k * b), range(1, 9)))
    for k, result in enumerate(results, 1):
        assert result.x == pytest.approx(k * truth, abs=1e-4)
