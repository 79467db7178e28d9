"""What a user sees and can do during a solve."""

import json
import os
import pty
import re
import signal
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from cli_support import TRIANGLE, report, write_triangle
from conftest import PROGRAM

BPDN = ("bpdn", *TRIANGLE, "--lambda", 1)


def test_quiet_says_nothing_and_verbose_logs_each_iteration(ellone):
    write_triangle()
    assert ellone(*BPDN, "--quiet").stderr == ""
    assert "\r" not in ellone(*BPDN, text=False).stderr.decode()
    log = ellone(*BPDN, "--verbose", "--report", "report.json").stderr
    assert len(re.findall(r"^ +\d+ +\d+ ", log, re.MULTILINE)) == report()["iterations"] > 0


def test_a_terminal_gets_one_live_line_that_is_erased(ellone):
    write_triangle()
    ours, theirs = pty.openpty()
    ellone(*BPDN, stderr=theirs)
    shown = b""
    while b"work" not in shown:
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert re.match(r"(\r\x1b\[Kgap [^\n]* products [^\n]* s [^\n]*)+\r\x1b\[Kbpdn", shown.decode())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_writes_the_best_x_and_x0_resumes_from_it(ellone, number):
    rng = np.random.default_rng(0)
    np.save("kernel.npy", np.exp(-(np.linspace(-4, 4, 81) ** 2)))
    np.save("b.npy", b := rng.normal(size=20000))
    command = "bpdn --transform convolution --kernel kernel.npy --b b.npy --lambda 1e-3 --report report.json"
    words = [PROGRAM, *command.split(), "-o", "x.npy", "--verbose"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        for _ in range(50):
            process.stderr.readline()
        process.send_signal(number)
        process.send_signal(number)  # As `timeout` does.
        assert "interrupted" in process.stderr.read()
    assert process.returncode == 1
    stopped = report()
    assert stopped["status"] == "interrupted"
    assert stopped["objective"] < b @ b / 2

    ellone(*command.split(), "--x0", "x.npy", "-o", "x.npy", "--max-products", 10, status=1)
    assert report()["objective"] <= stopped["objective"] * (1 + 1e-12)


@pytest.mark.parametrize(
    ("flags", "titles"),
    [
        ("--lambda 1", {"Solution", "Convergence"}),
        ("--lambda 1 --basis dct", {"Signal", "Coefficients"}),
        ("--path 5", {"Path"}),
        ("--cv 2", {"Path", "Cross-validation"}),
    ],
)
def test_plots(ellone, flags, titles):
    write_triangle()
    ellone("bpdn", *TRIANGLE, *flags.split(), "--plot", "plot.svg")
    assert titles <= set(ElementTree.parse("plot.svg").getroot().itertext())


def test_a_terminal_is_spared_x_when_the_signal_is_asked_for(ellone):
    write_triangle()
    assert len(ellone(*BPDN, "--signal", "s.npy").stdout.split()) == 3
    ours, theirs = pty.openpty()
    ellone(*BPDN, "--signal", "s.npy", stdout=theirs)
    os.write(theirs, b"end")
    assert os.read(ours, 4096) == b"end"
    os.close(ours)
    os.close(theirs)


def test_a_report_can_take_standard_output(ellone):
    write_triangle()
    assert json.loads(ellone(*BPDN, "--report", "-").stdout)["lambda"] == 1
