"""Other people's files, which tests read where they lie beside the checkout."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
_DATA = ROOT.parent / "shared" / "data"
_ABSENT = "needs third-party files in ../shared/data, which are not part of this project"


def data_file(name):
    """The path of one file; skips the test without it."""
    if not (_DATA / name).exists():
        pytest.skip(_ABSENT)
    return _DATA / name


def data_files(pattern):
    """Parameters for each matching file, or one that skips."""
    found = [pytest.param(path, id=path.name) for path in sorted(_DATA.glob(pattern))]
    return found or [pytest.param(None, marks=pytest.mark.skip(reason=_ABSENT))]
