import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import kernels

CALLEE = "from kernels.core.jit import inner\n@inner\ndef value():\n    return {}\n"
CALLER = (
    "from kernels.callee import value\nfrom kernels.core.jit import entry\n@entry\ndef call():\n    return value()\n"
)


def call_in(folder, **environment):
    script = "from kernels.caller import call; print(call(), sum(call.stats.cache_hits.values()))"
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"} | environment
    done = subprocess.run([sys.executable, "-c", script], cwd=folder, env=env, capture_output=True, text=True)
    return done.stdout.split() or done.stderr


def package_in(folder):
    (folder / "kernels/core").mkdir(parents=True)
    for name in ("__init__.py", "core/__init__.py", "core/jit.py", "core/parts.py", "core/places.py"):
        shutil.copy(Path(kernels.__file__).parent / name, folder / "kernels" / name)
    (folder / "kernels/caller.py").write_text(CALLER)
    (folder / "kernels/callee.py").write_text(CALLEE.format(1))


def test_the_cache_is_used_until_a_callee_in_another_file_changes(tmp_path):
    package_in(tmp_path)
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert [call_in(tmp_path, **cache) for _ in range(2)] == [["1", "0"], ["1", "1"]]
    (tmp_path / "kernels/callee.py").write_text(CALLEE.format(2))
    assert call_in(tmp_path, **cache) == ["2", "0"]


@pytest.mark.parametrize(
    ("statement", "call"),
    [
        ("from kernels.laws.steel.callee import value", "value"),
        ("from kernels.laws.steel import callee", "callee.value"),
        ("from kernels.laws.steel import (\n    callee as other,\n)", "other.value"),
        ("import kernels.laws.steel.callee", "kernels.laws.steel.callee.value"),
        ("from .laws.steel.callee import value", "value"),
        ("from kernels.laws import value", "value"),
        ("import os\n\n\ndef other():\n    pass\n\n\nfrom kernels.laws import value", "value"),
    ],
)
def test_the_cache_follows_imports_into_subfolders(tmp_path, statement, call):
    package_in(tmp_path)
    cache, folder = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}, tmp_path / "kernels/laws/steel"
    folder.mkdir(parents=True)
    (folder / "__init__.py").touch()
    (folder.parent / "__init__.py").write_text("from .steel.callee import value\n")
    caller = CALLER.replace("from kernels.callee import value", statement).replace("return value", f"return {call}")
    (tmp_path / "kernels/caller.py").write_text(caller)
    for number in (1, 2):
        (folder / "callee.py").write_text(CALLEE.format(number))
        assert call_in(tmp_path, **cache) == [str(number), "0"]


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    package_in(tmp_path)
    blocked = tmp_path / "kernels/__pycache__"
    blocked.touch()
    places = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA", "HOME", "USERPROFILE"), str(blocked))
    assert call_in(tmp_path, **places) == ["1", "0"]
