import pickle

import numpy as np
import pandas as pd
import pytest

import fragility
from tests.bridges import sine
from tests.frames import mean_warth, small_frame


def test_a_history_saves_the_damage_that_its_summary_reports(tmp_path):
    history = fragility.time_history(small_frame(), [sine(0.6, 2.0), sine(0.4, 2.0, name="second")], level=0.3)
    history.save(tmp_path)
    assert {"structure", "piers", "section"} < {file.stem for file in tmp_path.glob("*.png")}
    whole, points = pd.read_csv(tmp_path / "structure.csv"), pd.read_csv(tmp_path / "section.csv")
    assert whole["damage"].iloc[-1] == pytest.approx(history.summary["structure_damage"])
    assert whole["period"].iloc[-1] == pytest.approx(history.summary["period_1"])
    assert points["damage"].max() == pytest.approx(history.peaks()["material_damage"].max(), rel=0.05)


def test_a_history_can_be_sent_to_another_process():
    history = fragility.time_history(small_frame(), level=0.3)
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(history)).damage.structure, history.damage.structure)


def test_the_modes_of_a_frame_are_named_by_their_motion():
    study = mean_warth(frame__span_elements=4, frame__pier_elements=3)
    modes = fragility.modes(study)
    assert set(modes.directions) == {"along", "across", "vertical", "twist"}
    across = modes.directions == "across"
    assert modes.periods[across][:3] == pytest.approx(study.periods()[:3])
    assert [(np.diff(np.sign(shape[:5])) != 0).sum() for shape in modes.shapes[across][:3]] == [0, 1, 2]
    assert 0.8 < modes.mass_ratios[across].sum() < 1


def test_the_abaqus_export_refuses_a_frame(tmp_path):
    with pytest.raises(fragility.InputError, match='"frame" has no export'):
        fragility.export_abaqus(mean_warth(), tmp_path / "job")
