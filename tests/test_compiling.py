import os
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from fragility.compiling import compiling_meanwhile


@dataclass
class Model:
    """Its cache is a file with the number of the process that filled it."""

    cache: Path
    seconds: float = 0

    def compile(self, announce):
        if not self.cache.exists():
            announce()
            self.cache.with_suffix(".new").write_text(str(os.getpid()))
            self.cache.with_suffix(".new").rename(self.cache)
            time.sleep(self.seconds)


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1]))


def filler(cache):
    for _ in range(6000):
        if cache.exists():
            return int(cache.read_text())
        time.sleep(0.01)
    raise TimeoutError


@pytest.mark.skipif(os.name != "posix", reason="looks for a process by a signal")
def test_another_process_fills_a_cold_cache_and_does_not_outlive_the_run(tmp_path):
    with compiling_meanwhile(Model(tmp_path / "cache", seconds=600).compile):
        other = filler(tmp_path / "cache")
    assert other != os.getpid()
    with pytest.raises(ProcessLookupError):
        os.kill(other, 0)


def test_a_warm_cache_starts_no_process(tmp_path, monkeypatch):
    (tmp_path / "cache").write_text("1")
    started = []
    monkeypatch.setattr("subprocess.Popen", lambda *given, **_: started.append(given))
    with compiling_meanwhile(Model(tmp_path / "cache").compile):
        assert not started
