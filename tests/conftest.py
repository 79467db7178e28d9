"""Fixtures for the tests that drive the command line."""

import os
import subprocess
from pathlib import Path

import pytest

PROGRAM = Path(os.environ.get("ELLONE", Path(__file__).parents[1] / "build/bin/ellone")).resolve()


@pytest.fixture
def ellone(tmp_path, monkeypatch):
    """A function that runs the program in an empty folder, made current, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, **options):
        options = {
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "text": True,
            "timeout": 300,
        } | options
        done = subprocess.run([PROGRAM, *map(str, arguments)], check=False, **options)
        assert done.returncode == status, done.stderr
        return done

    return run
