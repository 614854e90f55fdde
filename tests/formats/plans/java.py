"""MPXJ, as an independent reader, writer and scheduler."""

import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

import pytest

_PACKAGE = find_spec("mpxj")
needs_mpxj = pytest.mark.skipif(
    _PACKAGE is None or not shutil.which("javac"), reason="needs the mpp extra and a Java compiler"
)


def run_mpxj(*arguments):
    """The lines that Oracle.java prints."""
    jars = Path(_PACKAGE.origin).with_name("lib") / "*"
    source = Path(__file__).with_name("Oracle.java")
    command = [
        "java",
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-Dfile.encoding=UTF-8",
        "-cp",
        jars,
        source,
        *arguments,
    ]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode == 0, run.stderr
    return [line.split("\t")[1:] for line in run.stdout.splitlines() if line.startswith("ROW\t")]
