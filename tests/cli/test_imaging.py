"""Pictures and sound: shapes, units and channels come from the files."""

import numpy as np
import pytest
import scipy.fft
import scipy.io.wavfile
from cli_support import psnr, report
from numpy.testing import assert_allclose
from PIL import Image

RNG = np.random.default_rng(0)


def blocks(shape):
    """Piecewise constant, with its bright part in the middle."""
    image = np.zeros(shape)
    image[tuple(slice(n // 4, 3 * n // 4) for n in shape)] = 100
    image[tuple(slice(n // 4, n // 2) for n in shape)] = 200
    return image


def kspace_mask(shape):
    """With its origin in the middle."""
    radius = np.linalg.norm(np.meshgrid(*(np.linspace(-1, 1, n) for n in shape), indexing="ij"), axis=0)
    return RNG.random(shape) * radius < 0.4


@pytest.mark.parametrize("shape", [(32, 48), (33, 47), (16, 16, 12)])
@pytest.mark.parametrize("centring", ["", "--centered", "--centered-image"])
def test_mri(ellone, shape, centring):
    truth, mask = blocks(shape), kspace_mask(shape)
    kspace = np.fft.fftn(np.fft.ifftshift(truth) if "image" in centring else truth, norm="ortho")
    kspace, mask = (np.fft.fftshift(kspace), mask) if centring else (kspace, np.fft.ifftshift(mask))
    np.save("mask.npy", np.asfortranarray(mask))
    np.save("kspace.npy", np.asfortranarray(np.where(mask, kspace, np.nan)))
    flags = "--transform fourier --mask mask.npy --basis haar --b kspace.npy --lambda 0.01 --signal image.npy"
    done = ellone("bpdn", *flags.split(), *centring.split(), "--tol", 1e-4)
    assert np.load("image.npy").shape == shape
    assert psnr(truth, np.load("image.npy")) > 50
    assert "warning" not in done.stderr


@pytest.mark.parametrize(
    ("given", "advice"), [("", "add --centered\n"), ("--centered", "add --centered-image")]
)
def test_centring_is_never_guessed_but_is_suggested(ellone, given, advice):
    np.save("k.npy", np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(blocks((16, 16))), norm="ortho")))
    flags = "--transform fourier --basis haar --b k.npy --lambda 0.01 --signal image.npy"
    assert advice in ellone("bpdn", *flags.split(), *given.split()).stderr
    assert psnr(blocks((16, 16)), np.load("image.npy")) < 20


def test_the_coarsest_band_is_free_unless_asked(ellone):
    np.save("b.npy", np.full((8, 8), 3.0))
    flags = "--transform identity --basis haar --levels 2 --b b.npy --lambda 100 --signal s.npy"
    command = ["bpdn", *flags.split()]
    assert "coarsest wavelet band (4 entries) is not penalised" in ellone(*command).stderr
    assert_allclose(np.load("s.npy"), 3, rtol=1e-5)
    assert "coarsest" not in ellone(*command, "--penalize-coarse").stderr
    assert not np.load("s.npy").any()


@pytest.mark.parametrize(("hole", "coarse"), [(4, 64), (8, 16), (32, 1)])
def test_the_levels_rise_until_they_span_a_hole(ellone, hole, coarse):
    image = np.full((128, 128), 50.0)
    image[64 : 64 + hole, 64 : 64 + hole] = np.nan
    np.save("b.npy", image)
    flags = "--transform identity --skip-missing --basis haar --b b.npy --signal s.npy --report report.json"
    ellone("bpdn", *flags.split(), "--lambda", 1)
    assert report()["unpenalized_coarse"] == coarse
    assert_allclose(np.load("s.npy"), 50, rtol=1e-4)


def test_a_ratio_is_of_the_lambda_that_leaves_only_the_coarsest_band(ellone):
    np.save("b.npy", RNG.normal(100, 10, (64, 64)))
    np.save("mask.npy", RNG.random((64, 64)) < 0.5)
    flags = "--transform identity --mask mask.npy --basis db2 --levels 3 --b b.npy --report report.json"
    for ratio in (1.01, 0.99):
        ellone("bpdn", *flags.split(), "--lambda-ratio", ratio, "--tol", 1e-10)
        assert (report()["nonzeros"] > 64) == (ratio < 1)


@pytest.mark.parametrize(("dtype", "unit"), [(np.uint8, 1), (np.uint16, 200)])
def test_a_picture_keeps_its_units_and_depth(ellone, dtype, unit):
    Image.fromarray((unit * blocks((12, 20))).astype(dtype)).save("in.png")
    ellone("bpdn", "--transform", "identity", "--b", "in.png", "--lambda", 30, "-o", "out.png")
    assert_allclose(np.array(Image.open("out.png")), np.maximum(unit * blocks((12, 20)) - 30, 0))


def test_colours_are_solved_one_by_one(ellone):
    truth = np.stack([blocks((32, 32)) * share + 20 for share in (1, 0.5, 0.25)], axis=-1).astype(np.uint8)
    mask = RNG.random((32, 32)) < 0.7
    Image.fromarray(truth * mask[..., None]).save("damaged.png")
    Image.fromarray(mask).convert("RGB").save("mask.png")
    command = "bp --transform identity --mask mask.png --basis haar --b damaged.png --report report.json"
    flags = command.split()
    ellone(*flags, "--signal", "filled.png", "-o", "x.npy", "--plot", "plot.svg")
    assert (np.array(Image.open("filled.png")) == truth).all()
    assert np.load("x.npy").shape == (32, 32, 3)
    assert report()["products"] == sum(channel["products"] for channel in report()["channels"])

    ellone(*flags, "--x0", "x.npy", "--signal", "again.png", "--max-products", 9, status=1)
    assert [channel["products"] <= 5 for channel in report()["channels"]] == [True] * 3
    assert (np.array(Image.open("again.png")) == truth).all()


def test_a_gap_in_a_stereo_recording(ellone):
    spectrum = np.zeros((2001, 2))
    spectrum[[40, 310], 0] = spectrum[[77], 1] = 8
    truth = np.round(32768 * scipy.fft.idct(spectrum, axis=0, norm="ortho"))
    present = np.ones(2001, int)
    present[900:1000] = 0
    scipy.io.wavfile.write("in.wav", 22050, (truth * present[:, None]).astype(np.int16))
    np.savetxt("present.txt", present, "%d")
    flags = "--transform identity --mask present.txt --basis dct --b in.wav --lambda 1e-3 --signal out.wav"
    ellone("bpdn", *flags.split())
    rate, filled = scipy.io.wavfile.read("out.wav")
    assert (rate, filled.dtype) == (22050, np.int16)
    assert abs(filled - truth).max() <= 4  # λ shrinks each tone by about one step of the 16 bits.


@pytest.mark.parametrize("gaps", ["--mask present.csv", "--skip-missing"])
def test_the_spectrum_of_a_series_with_missing_samples(ellone, gaps):
    series = 2 * np.cos(2 * np.pi * 9 * np.arange(150) / 150 + 1)
    present = RNG.random(150) < 0.4
    np.savetxt("series.csv", np.where(present, series, np.nan))
    np.savetxt("present.csv", present, "%d")
    flags = f"--transform identity {gaps} --basis fourier --b series.csv -o x.npy --signal s.npy"
    ellone("bp", *flags.split())
    assert list(np.flatnonzero(np.load("x.npy"))) == [9, 141]
    assert np.load("s.npy").dtype == float
    assert_allclose(np.load("s.npy"), series, atol=1e-4)
