import gc
import os

import pytest
from hypothesis import settings

os.environ.setdefault("MPLBACKEND", "Agg")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers fill the cores, and idle threads of BLAS spin
gc.set_threshold(200_000, 20, 100)  # as the command does
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

# Whole folders and files that are marked slow. Single tests carry the mark themselves.
SLOW = (
    "tests/validation/",
    "tests/test_studies.py",
    "tests/models/test_every_key.py",
    "tests/docs/test_examples.py::test_commands_run",
    "tests/study/test_html_in_browser.py",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker(pytest.mark.slow)
