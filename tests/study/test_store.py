import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from fragility import InputError, InputWarning, Result
from fragility.files import claimed
from fragility.study import store as samples
from fragility.study.run.chunks import ChunkStore
from tests.bridges import sine, small_warth
from tests.expected import warning

FORMAT_1 = Path(__file__).parent / "format-1"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != ".lock"}


@pytest.fixture
def unfinished(tmp_path, monkeypatch):
    """A folder with all of a run's chunks, not yet joined."""
    with monkeypatch.context() as patch:
        patch.setattr("fragility.study.run.execution.samples_at_once", lambda *_: 5)
        patch.setattr(ChunkStore, "join", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            small_warth().run(out=tmp_path)
    return tmp_path


def test_missing_and_damaged_chunks_alone_are_analysed_again(unfinished, capsys):
    lost, cut, flipped, *_ = sorted(unfinished.glob("chunks/*.arrow"))
    lost.unlink()
    cut.write_bytes(cut.read_bytes()[:500])
    data = bytearray(flipped.read_bytes())
    data[2000] ^= 1
    flipped.write_bytes(data)
    with pytest.raises(InputError, match="not finished"):
        Result.load(unfinished)
    with pytest.warns(InputWarning, match="is damaged"):
        resumed = small_warth().run(out=unfinished, jobs=1, progress=True)
    assert "75 of 120 analyses are done" in capsys.readouterr().err
    pd.testing.assert_frame_equal(resumed.samples, small_warth().run().samples, check_exact=True)
    assert not (unfinished / "chunks").exists()


def test_chunks_in_parquet_are_analysed_again_and_removed(unfinished):
    first = min(unfinished.glob("chunks/*.arrow"))
    pd.read_feather(first).to_parquet(first.with_suffix(".parquet"))
    first.unlink()
    pd.testing.assert_frame_equal(small_warth().run(out=unfinished).samples, small_warth().run().samples)
    assert not (unfinished / "chunks").exists()


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"analysis__seed": 2}, "analysis.seed"),
        ({"motion__records": [sine(0.7), sine(1.1, 5.0, 0.02, "slow")]}, "records' contents"),
    ],
)
def test_another_run_is_neither_overwritten_nor_mixed_in(unfinished, changes, named):
    (unfinished / "notes.txt").write_text("mine")
    before, other = contents(unfinished), small_warth(**changes)
    with pytest.raises(InputError, match=f"{named}.*--overwrite"):
        other.run(out=unfinished)
    assert contents(unfinished) == before
    pd.testing.assert_frame_equal(other.run(out=unfinished, overwrite=True).samples, other.run().samples)
    assert (unfinished / "notes.txt").read_text() == "mine"


def test_a_run_of_an_earlier_release_is_refused_without_blaming_the_study(tmp_path):
    folder = shutil.copytree(FORMAT_1, tmp_path / "old")
    before = contents(folder)
    with pytest.raises(InputError, match=r"an earlier release.*--overwrite"):
        small_warth().run(out=folder)
    assert contents(folder) == before


@pytest.mark.parametrize("name", ["dpm.csv", "run.json"])
def test_the_users_own_files_are_left_alone(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="--out"):
        small_warth().run(out=tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_a_report_replaces_files_only_in_its_own_folder(tmp_path):
    (tmp_path / "dpm.csv").write_text("mine")
    with pytest.raises(InputError, match="--overwrite"):
        Result.load(FORMAT_1).report(tmp_path)
    assert (tmp_path / "dpm.csv").read_text() == "mine"


def test_a_folder_in_use_is_refused_even_with_overwrite(tmp_path):
    with claimed(tmp_path), pytest.raises(InputError, match="in use"):
        small_warth().run(out=tmp_path, overwrite=True)


@warning("is missing or damaged")
def test_a_finished_run_is_kept_unless_its_samples_are_damaged(tmp_path):
    first = small_warth().run(out=tmp_path)
    assert small_warth().run(out=tmp_path).info == first.info
    (tmp_path / "samples.parquet").write_bytes(b"PAR1")
    with pytest.raises(InputError, match="damaged"):
        Result.load(tmp_path)
    pd.testing.assert_frame_equal(small_warth().run(out=tmp_path).samples, first.samples)


@pytest.mark.parametrize("cells_held", [0, 10**9], ids=["from disk", "in memory"])
def test_a_format_1_folder_opens_whole(monkeypatch, cells_held):
    monkeypatch.setattr(samples, "CELLS_HELD", cells_held)
    result = Result.load(FORMAT_1)
    pd.testing.assert_frame_equal(result.dpm(), pd.read_csv(FORMAT_1 / "dpm.csv"), rtol=1e-6)
    assert result.sensitivity()["input"].nunique() > 1
    pd.testing.assert_frame_equal(result.samples, pd.read_parquet(FORMAT_1 / "samples.parquet"))
    assert result.study.run().samples["Dm"].tolist() == pytest.approx(result.samples["Dm"].tolist(), abs=1e-6)


def test_a_newer_format_is_refused(tmp_path):
    folder = shutil.copytree(FORMAT_1, tmp_path / "newer")
    (folder / "run.json").write_text(json.dumps({"format": 2}))
    for attempt in (lambda: Result.load(folder), lambda: small_warth().run(out=folder)):
        with pytest.raises(InputError, match="format 2 is newer"):
            attempt()
