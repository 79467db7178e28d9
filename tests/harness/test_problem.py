"""`ellone problem`."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import scipy.fft
from cli_support import refused, snapshot

# The rows and columns of the interior-point paper's Table 4.
TABLE_4 = {
    2: (1024, 1024), 3: (1024, 2048), 5: (300, 2048), 6: (600, 2048), 7: (600, 2560), 9: (128, 128),
    10: (1024, 1024), 11: (256, 1024), 401: (29166, 57344), 402: (29166, 86016), 403: (196608, 196608),
    601: (3200, 4096), 602: (3200, 4096), 603: (1024, 4096), 701: (65536, 65536), 702: (16384, 16384),
    902: (200, 1000), 903: (1024, 1024),
}  # fmt: skip
COMPLEX = [1, 4, 8, 501, 502, 503]


@pytest.mark.parametrize("name", [*TABLE_4, *COMPLEX, "dct-4k", "dst-prime", "regression", "admm-gaussian"])
def test_the_description_is_of_the_operator_that_made_the_data(ellone, name):
    ellone("problem", name, "p")
    ellone("apply", "--operator", "p/operator.json", "--x", "p/b.npy", "--adjoint", "-o", "g.npy")
    b, clean, g = np.load("p/b.npy"), np.load("p/b_clean.npy"), np.load("g.npy")
    levels = json.loads(Path("p/levels.json").read_text())
    assert np.iscomplexobj(b) == (name in COMPLEX)
    assert levels["bpdn"] == pytest.approx(1e-3 * abs(g).max(), rel=1e-12)
    assert levels["qcbp"] == pytest.approx(np.linalg.norm(b - clean))
    if name in TABLE_4:
        assert (b.size, g.size) == TABLE_4[name]
    if Path("p/x_true.npy").exists():
        x = np.load("p/x_true.npy")
        assert np.vdot(g.ravel(), x) == pytest.approx(np.vdot(b, clean), rel=1e-12)
        assert levels["lasso"] == pytest.approx(0.9 * abs(x).sum())
    shutil.rmtree("p")


def test_numpy_can_use_the_files(ellone):
    ellone("problem", "ipm-dct", "dct", "--cols", 400, "--snr", 20, "--seed", 2)
    x, clean, b = (np.load(f"dct/{name}.npy") for name in ("x_true", "b_clean", "b"))
    assert (b.size, np.count_nonzero(x)) == (100, 5)
    np.testing.assert_allclose(scipy.fft.dct(x, norm="ortho")[np.load("dct/rows.npy")], clean, atol=1e-14)
    assert np.linalg.norm(b - clean) == pytest.approx(0.1 * np.linalg.norm(clean))
    ellone("problem", "vns-spikes", "dense")
    a = np.load("dense/A.npy")
    np.testing.assert_allclose(a @ np.load("dense/x_true.npy"), np.load("dense/b_clean.npy"), atol=1e-14)
    np.testing.assert_allclose(a @ a.T, np.eye(120), atol=1e-14)


def test_the_list_owns_up_to_stand_ins(ellone):
    lines = ellone("problem", "--list").stdout.splitlines()
    assert [int(line[:3]) for line in lines if "stand-in" in line] == [401, 402, 403, 502, 601, 602, 701]
    assert "stand-in" in ellone("problem", "angiogram", "p").stderr


def test_an_earlier_problem_is_replaced_and_other_files_stay(ellone):
    ellone("problem", "gausspike", "p")
    Path("p/notes.txt").write_text("mine")
    Path("p/A.npy").write_text("edited")
    ellone("problem", "zheavisgn", "p")
    assert not Path("p/x_true.npy").exists()
    assert Path("p/notes.txt").read_text() == "mine"
    assert Path("p/A.npy").read_text() == "edited"
    assert "A.npy is in the way" in refused(ellone, "problem", "gausspike", "p")


@pytest.mark.parametrize("name", ["b.npy", "x_true.npy", "problem.json"])
def test_a_users_file_in_the_way_is_refused(ellone, name):
    Path(name).write_text("{}")
    assert f"{name} is in the way" in refused(ellone, "problem", "zheavisgn", ".")


def test_the_same_seed_gives_the_same_bytes(ellone):
    ellone("problem", "jitter", "p", "--seed", 4)
    before = snapshot()
    ellone("problem", "jitter", "p", "--seed", 4)
    assert snapshot() == before


def test_bad_usage_is_refused(ellone):
    Path("file").touch()
    assert "902-jitter" in refused(ellone, "problem", "jiter", "p")
    assert "folder" in refused(ellone, "problem", "jitter")
    assert "folder" in refused(ellone, "problem", "jitter", "file")
    assert "cannot be chosen" in refused(ellone, "problem", "jitter", "p", "--cols", 10)
    assert "memory" in refused(ellone, "problem", "adm-rows", "p", "--cols", "1e9")
    assert not Path("p").exists()
