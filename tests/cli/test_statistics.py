"""Tables, intercepts, paths and cross-validation, against scikit-learn on the diabetes data."""

import io
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from cli_support import report
from numpy.testing import assert_allclose
from sklearn.datasets import dump_svmlight_file, load_diabetes
from sklearn.linear_model import Lasso, LassoCV, LinearRegression, lasso_path
from sklearn.model_selection import PredefinedSplit

DIABETES = load_diabetes(as_frame=True, scaled=False)
X, Y = DIABETES.data.to_numpy(), DIABETES.target.to_numpy()
M, DEVIATIONS = len(Y), X.std(axis=0)
EXACT = {"tol": 1e-14, "max_iter": 10**6}
TABLE = ("--table", "diabetes.csv", "--target", "target", "--intercept", "--report", "report.json")


@pytest.fixture(autouse=True)
def table(ellone):
    DIABETES.frame.to_csv("diabetes.csv")


def printed(done):
    return pd.read_csv(io.StringIO(done.stdout), sep=" ", index_col=0)


def assert_agree(ours, theirs):
    assert_allclose(ours, theirs, rtol=0, atol=1e-6 * abs(theirs).max())


@pytest.mark.parametrize("alpha", [0.01, 1, 10])
@pytest.mark.parametrize("standardize", [False, True])
def test_coefficients_agree_with_scikit_learn(ellone, alpha, standardize):
    scales = DEVIATIONS if standardize else 1
    model = Lasso(alpha, **EXACT).fit(X / scales, Y)
    ours = printed(ellone("bpdn", *TABLE, "--lambda", alpha * M, *["--standardize"] * standardize))
    assert list(ours.index) == list(DIABETES.data.columns)
    assert_agree(ours["coefficient"], model.coef_ / scales)
    assert report()["intercept"] == pytest.approx(model.intercept_, rel=1e-5)
    assert report()["nonzeros"] == np.count_nonzero(model.coef_)


@pytest.mark.parametrize(
    "flags", ["--matrix X.npz --b y.npy", "--matrix X.npz --b y.npy --black-box", "--table data.libsvm"]
)
def test_sparse_and_matrix_free_designs(ellone, flags):
    scipy.sparse.save_npz("X.npz", scipy.sparse.csr_matrix(X))
    np.save("y.npy", Y)
    dump_svmlight_file(X, Y, "data.libsvm", zero_based=False)
    ellone(
        "bpdn", *flags.split(), "--intercept", "--standardize", "--lambda", M, "-o", "x.npy", "--tol", 1e-12
    )
    assert_agree(np.load("x.npy"), Lasso(1, **EXACT).fit(X / DEVIATIONS, Y).coef_ / DEVIATIONS)


@pytest.mark.parametrize(
    "command", ["bpdn --lambda 2000 --debias", "dantzig --delta 2000 --debias-threshold 0.5"]
)
def test_the_refit_is_least_squares_and_is_announced(ellone, command):
    done = ellone(*command.split(), *TABLE, "--standardize")
    ours = printed(done)["coefficient"].to_numpy()
    assert 1 < np.count_nonzero(ours) < 10
    model = LinearRegression().fit(X[:, ours != 0], Y)
    assert_agree(ours[ours != 0], model.coef_)
    assert report()["intercept"] == pytest.approx(model.intercept_, rel=1e-8)
    assert report()["debiased"]
    assert "before" in report()["note"]
    assert "refit" in done.stderr


def test_a_path_has_a_column_for_each_lambda(ellone):
    ellone("bpdn", *TABLE, "--standardize", "--path", 20, "-o", "path.csv")
    alphas, theirs, _ = lasso_path((X - X.mean(axis=0)) / DEVIATIONS, Y - Y.mean(), alphas=20, **EXACT)
    ours = pd.read_csv("path.csv", index_col=0)
    assert_allclose([float(name.removeprefix("lambda=")) for name in ours], M * alphas)
    assert_allclose([point["lambda"] for point in report()["path"]], M * alphas)
    assert_agree(ours, theirs / DEVIATIONS[:, None])


def test_cross_validation_agrees_with_scikit_learn(ellone):
    np.savetxt(
        "folds.txt", folds := np.arange(M) % 13
    )  # 442 = 13 × 34, so weighting by size changes nothing.
    model = LassoCV(alphas=25, cv=PredefinedSplit(folds), **EXACT).fit(X / DEVIATIONS, Y)
    command = ("bpdn", *TABLE, "--standardize", "--folds", "folds.txt", "--path", 25)
    assert_agree(printed(ellone(*command))["coefficient"], model.coef_ / DEVIATIONS)
    assert report()["lambda"] == pytest.approx(M * model.alpha_) == report()["lambda_min"]
    error, standard_error = model.mse_path_.mean(axis=1), model.mse_path_.std(axis=1, ddof=1) / np.sqrt(13)
    assert_allclose(report()["cv"]["error"], error, rtol=1e-5)
    assert_allclose(report()["cv"]["standard_error"], standard_error, rtol=1e-4)

    ellone(*command, "--cv-rule", "1se")
    sparser = model.alphas_[error <= error.min() + standard_error[error.argmin()]].max()
    assert report()["lambda"] == pytest.approx(M * sparser)


def test_named_coefficients_can_start_the_next_run(ellone):
    command = ("bpdn", *TABLE, "--standardize", "--lambda", M, "-o", "x.csv")
    ellone(*command)
    cold = report()
    ellone(*command, "--x0", "x.csv")
    assert report()["products"] < cold["products"]
    assert report()["objective"] == pytest.approx(cold["objective"], rel=1e-6)


def test_names_stay_text(ellone):
    names = ["=1+1", '<b>"größe"</b> & co', "a,b"]
    pd.DataFrame(np.c_[X[:, [2, 3, 8]], Y], columns=[*names, "y"]).to_csv("odd.csv", index=False)
    ellone("bpdn", "--table", "odd.csv", "--target", "y", "--path", 3, "-o", "x.csv", "--plot", "path.svg")
    assert list(pd.read_csv("x.csv", index_col=0).index) == ["'=1+1", *names[1:]]
    assert any("<b>" in text for text in ElementTree.parse(Path("path.svg")).getroot().itertext())
