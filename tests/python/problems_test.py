"""The test problems."""

import doctest
import pickle

import numpy as np
import pytest
from ellone import problems


def test_a_problem_is_the_command_lines(ellone):
    ellone("problem", "7", "p", "--seed", 3)
    problem = problems.load(7, seed=3)
    assert problem.name in problems.names()
    assert np.array_equal(problem.b, np.load("p/b.npy"))
    assert pickle.loads(pickle.dumps(problem)).A @ problem.x_true == pytest.approx(problem.b_clean)


def test_a_problem_is_solved_at_its_own_level():
    problem = problems.load("sgnspike", snr=40)
    assert np.linalg.norm(problem.b - problem.b_clean) == pytest.approx(np.linalg.norm(problem.b_clean) / 100)
    assert problem.solve("qcbp").sigma == problem.levels["qcbp"]
    assert problem.solve("bp").x == pytest.approx(problem.x_true, abs=1e-4)
    with pytest.raises(ValueError, match=r"^formulation must be one of"):
        problem.solve("ncm")


def test_families_take_sizes():
    assert problems.load("ppa-correlations", cols=20).solve().x.shape == (20, 20)
    with pytest.raises(MemoryError, match="GiB"):
        problems.load("ppa-correlations", cols=10**7)
    with pytest.raises(ValueError, match="nothing"):
        problems.load("nothing")


def test_the_phantom_and_the_docstring():
    head = problems.phantom(64)
    assert (head.shape, head[0, 0], head.max()) == ((64, 64), 0, 1)
    assert doctest.testmod(problems) == (0, 2)
