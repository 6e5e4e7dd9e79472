"""The cache of arrays gives what would have been made, whatever state it is in."""

import matplotlib
import numpy as np
import pytest

import fragility
from fragility import cache
from fragility.output.plots.spectra import spectra_png


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_roots", lambda: [tmp_path / "cache"])
    return tmp_path / "cache"


def doubled(values, calls):
    return cache.remembered("test", [], [values], lambda: calls.append(1) or [2 * np.asarray(values)])[0]


def test_arrays_are_made_once_for_each_input(folder):
    calls = []
    found = [doubled(values, calls).tolist() for values in ([1.0, 2.0], [1.0, 2.0], [[1.0, 2.0]], [1.0, 3.0])]
    assert found == [[2, 4], [2, 4], [[2, 4]], [2, 6]]
    assert len(calls) == 3


@pytest.mark.parametrize("damage", [lambda data: data[:50], lambda data: data.replace(b"\x10@", b"\x11@"), bytes.upper])
def test_a_damaged_file_is_made_again(folder, damage):
    doubled([1.0, 2.0], [])
    (file,) = (folder / "test").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert doubled([1.0, 2.0], []).tolist() == [2, 4]


def test_a_folder_that_cannot_be_made_only_costs_time(folder):
    folder.write_text("in the way")
    assert doubled([1.0], []).tolist() == [2]


def test_the_oldest_files_make_room(folder, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 10_000)
    for k in range(5):
        cache._make_room.cache_clear()
        doubled(np.full(500, k), [])
    assert len(list((folder / "test").iterdir())) == 3


@pytest.mark.parametrize("scatter", [False, True])
def test_synthetic_records_are_the_same_from_the_cache_and_follow_their_settings(folder, scatter):
    def made(**changes):
        settings = {"count": 2, "duration": 6, "scatter": scatter} | changes
        return [record.checksum() for record in fragility.synthetic_records("ec8-type1", **settings)]

    first = made()
    assert len(list((folder / "motions").iterdir())) == 2
    assert made() == first
    for changes in ({"seed": 1}, {"ground": "D"}, {"duration": 7}, {"dt": 0.02}):
        assert not set(made(**changes)) & set(first)


def test_the_plot_of_spectra_is_the_same_from_the_cache_and_follows_its_data_and_style(folder):
    def drawn(**changes):
        given = {"periods": [0.1, 1], "spectra": [[1, 0.5]], "names": ["a"], "marks": [0.4], "height": 2}
        return spectra_png(**given | changes)

    first = drawn()
    assert first.startswith(b"\x89PNG")
    assert drawn() == first
    assert len(list((folder / "plots").iterdir())) == 1
    for changes in ({"periods": [0.1, 2]}, {"spectra": [[1, 0.6]]}, {"names": ["b"]}, {"marks": []}, {"height": 3}):
        assert drawn(**changes) != first
    with matplotlib.rc_context({"font.size": 7}):
        assert drawn() != first
