"""Bad input gets one line that names the cause, exit status 2, and no file touched."""

from pathlib import Path

import numpy as np
import pytest
from cli_support import refused, write_json, write_triangle

T = "--matrix A.csv --b b.csv"
DCT = "--transform dct --shape 8 --b b.csv"


@pytest.fixture
def files(ellone):
    write_triangle()
    Path("x.csv").write_text("precious\n")
    Path("commas.txt").write_text("3,5\n4,5\n")
    arrays = {"three": [1, 2, 3], "nan": [1, np.nan], "rows": [0, 8], "negative": [1, -1, 1], "z": [1j, 0, 0]}
    arrays |= {"inf": [[1, 0, 0], [0, np.inf, 0]], "wide": np.ones((2, 3)), "tall": np.ones((3, 2))}
    for name, values in (arrays | {"zeros": np.zeros(8), "good": [0, 5]}).items():
        np.save(name, values)
    Path("cut.npy").write_bytes(Path("wide.npy").read_bytes()[:-8])


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("bp --matrix A.csv --b three.npy", "three.npy has 3 entries; expected 2"),
        ("bp --matrix A.csv --b nan.npy", "nan.npy: entry 1 is NaN"),
        ("bp --matrix inf.npy --b b.csv", "inf.npy"),
        ("bp --matrix missing.csv --b b.csv", "missing.csv"),
        ("bp --matrix cut.npy --b b.csv", "cut.npy"),
        ("bp --transform identity --b commas.txt", "decimal comma"),
        ("bp --b b.csv", "--matrix"),
        ("bp --matrix A.csv", "--b"),
        ("bp --matrix --b b.csv", "--matrix"),
        (f"bp {T} --transform dct", "either --matrix or --transform"),
        (f"bp {T} --b b.csv", "--b is given twice"),
        (f"bp {T} stray", "'stray' follows no flag"),
        (f"bpnd {T}", "did you mean"),
        (f"bpdn {T} --lamda 1", "unknown flag --lamda; did you mean --lambda?"),
        (f"bp {T} --lambda 1", "a flag of bpdn, sqrt-lasso"),
        (f"bpdn {T} --lambda -1", "--lambda is '-1'"),
        (f"bpdn {T} --lambda nan", "--lambda is 'nan'"),
        (f"bpdn {T} --lambda 0,5", "--lambda is '0,5'"),
        (f"bpdn {T} --lambda 1 --lambda-ratio 0.1", "not both"),
        (f"qcbp {T} --sigma inf", "--sigma is 'inf'"),
        (f"bpdn {T}", "try --lambda-ratio 0.01"),
        (f"qcbp {T}", "try --sigma 0.05"),
        (f"lasso {T}", "try --radius 5"),
        (f"sqrt-lasso {T}", "try --lambda 0.1"),
        (f"dantzig {T}", "try --delta 0.05"),
        (f"bp {T} --tol 0", "--tol is '0'"),
        (f"bp {T} --max-products 2.5", "--max-products is '2.5'"),
        (f"bp {T} --threads 99999", "--threads is 99999"),
        (f"bp {T} --method simplex", "--method: there is no method 'simplex'"),
        (f"bp {T} --method adm", "these do: auto, ipm"),
        (f"bp {T} --basis haar --method vns", "--penalize-coarse"),
        (f"bp {T} --ipm-sigma1 0.5", "--ipm-sigma1 needs --method ipm"),
        (f"bp {T} --method ipm --ipm-sigma1 much", "--ipm-sigma1"),
        (f"bp {T} --quiet --verbose", "not both"),
        (f"bp {T} --weights negative.npy", "negative.npy: weight 1 is -1"),
        (f"bp {T} --weights good.npy", "good.npy has 2 entries; expected 3"),
        (f"bp {T} --x0 z.npy", "z.npy is complex"),
        (f"bp {T} --shape 2x2", "--shape is 2 × 2, but --matrix A.csv has 3 columns"),
        (f"bp {T} --centered", "--centered needs --transform fourier"),
        (f"bp {T} --levels 2", "--levels needs a wavelet"),
        (f"bp {T} --target y", "--target needs --table"),
        (f"bp {T} --basis dct --window 3", "even"),
        (f"bp {T} --dual nowhere/y.npy", "nowhere/y.npy"),
        (f"bp {T} --dual x.csv", "two outputs"),
        (f"bp {T} --signal x.png", "x.png"),
        (f"bp {T} --plot x.png", "--plot"),
        (f"bp {T} --wisdom b.csv", "b.csv"),
        (f"bpdn {T} --cv 3", "--cv is 3; expected at most the 2 rows"),
        (f"bpdn {T} --path 0", "--path is '0'"),
        (f"bpdn {T} --path 5 --lambda 0", "must be positive"),
        (f"bpdn {T} --path 1e15", "memory"),
        (f"bp {DCT} --rows rows.npy", "rows.npy: entry 1 is 8"),
        (f"bp {DCT} --mask zeros.npy", "zeros.npy: the mask is zero everywhere"),
        (f"bp {DCT} --mask three.npy", "three.npy is 3; expected 8"),
        ("bp --transform dct --mask wide.npy --b tall.npy", "tall.npy has 3 × 2 entries"),
        ("bp --transform dct --rows good.npy --b b.csv", "--rows needs --shape"),
        ("bp --transform dtc --b b.csv", "--transform is 'dtc'; expected one of identity, dct"),
        ("bp --transform dct --shape 0 --b b.csv", "--shape is '0'"),
        ("bp --transform hadamard --b three.npy", "power of two"),
        ("bp --transform convolution --b b.csv", "--kernel"),
        ("bp --transform dct --shape 100000 100000 100000 --rows good.npy --b b.csv", "64 PB"),
        ("ncm --matrix A.csv", "A.csv is a 2 × 3 matrix"),
        ("apply --matrix A.csv --x b.csv", "b.csv has 2 entries; expected 3"),
    ],
)
def test_flags_and_files(ellone, command, expected):
    assert expected in refused(ellone, *command.split(), "-o", "x.csv")


def nested(depth):
    return {"type": "identity", "size": 2} if depth == 1 else {"type": "product", "of": [nested(depth - 1)]}


TWO = nested(1)


@pytest.mark.parametrize(
    ("description", "expected"),
    [
        ({"type": "dtc", "shape": [2]}, '"dtc"; expected one of matrix'),
        ({"type": "dct", "shpae": [2]}, 'no field "shpae"; it has shape, axes'),
        ({"type": "dct"}, '"shape" is missing'),
        ({"shape": [2]}, '"type" is missing'),
        ({"type": "dct", "shape": [2.5]}, "whole numbers"),
        ({"type": "dct", "shape": [-2]}, "positive"),
        ({"type": "dct", "shape": []}, "empty"),
        ({"type": "dct", "shape": [2], "axes": [1]}, "axis"),
        ({"type": "matrix", "file": "gone.npy"}, "gone.npy"),
        ({"type": "matrix", "file": 3}, "must be text"),
        ({"type": "select", "size": 2, "indices": [0, 2]}, "index 2 is out of range"),
        ({"type": "scaled", "of": TWO, "factor": "2"}, '"factor" must be a number'),
        ({"type": "kron", "of": [TWO]}, "expected 2"),
        ({"type": "hstack", "of": [TWO, {"type": "adjoint", "of": {"type": "x"}}]}, "at of[1].of:"),
        ({"type": "product", "of": [TWO, {"type": "identity", "size": 3}]}, "2 columns"),
        ({"type": "gaussian", "rows": 2, "cols": 2, "seed": -1}, "negative"),
        ({"type": "gaussian", "rows": 10**7, "cols": 10**7, "seed": 0}, "800 TB"),
        ({"type": "kron", "of": [{"type": "identity", "size": 10**7}] * 2}, "memory"),
        ([TWO], "expected an object"),
        (nested(65), "more than 64 deep"),
        ('{"type": "identity", "size": 2, "size": 3}', "given twice"),
        ('{"type": "identity",\n"size": ', "line 2"),
        pytest.param("[" * 100000, "nested", id="brackets"),
    ],
)
def test_descriptions(ellone, description, expected):
    write_triangle()
    write_json("op.json", description)
    if isinstance(description, str):
        Path("op.json").write_text(description)
    message = refused(ellone, "bp", "--operator", "op.json", "--b", "b.csv", "-o", "x.npy")
    assert "op.json" in message
    assert expected in message


def test_the_deepest_description_that_is_allowed(ellone):
    write_triangle()
    write_json("op.json", nested(64))
    assert ellone("apply", "--operator", "op.json", "--x", "b.csv").stdout == "3\n4\n"
