"""A continuous deck does not load its piers by half spans, so they may not carry the given `piers.axial_load`."""

import numpy as np
import pytest

import fragility
from fragility.models.frame.axial import carried_loads
from fragility.models.frame.statics import settle
from tests.frames import analysis_of, small_frame

GIVEN = 6e6  # N
LIMP = {"deck.spans": [30, 30], "piers.height": 7, "deck.inertia_vertical": 0.5, "piers.axial_load": GIVEN}


@pytest.mark.parametrize("columns", [1, 2])
def test_the_middle_of_two_spans_carries_a_quarter_of_a_span_more(columns):
    bent = {"piers.columns": 2, "piers.column_spacing": 3} if columns == 2 else {}
    analysis = analysis_of(small_frame(**LIMP, **bent))
    quarter = analysis.bridge.deck_weight().item() / 4 / columns
    assert carried_loads(analysis.bridge).item() - GIVEN == pytest.approx(quarter, rel=0.15)
    in_fibres = -settle(analysis.system).sections[0, 0, 1, 0]
    assert carried_loads(analysis.bridge).item() == pytest.approx(in_fibres, rel=0.01)


def test_the_load_that_is_carried_is_told_with_the_results(tmp_path):
    study = small_frame(**LIMP)
    told = f"carries {carried_loads(analysis_of(study).bridge).item() / 1e6:.3g} MN in pier 1 (given 6)"
    study.run(jobs=1, out=tmp_path / "run")
    assert any(told in sentence for sentence in fragility.Result.load(tmp_path / "run").summary().caveats)
    assert any(told in sentence for sentence in study.check()["assumptions"])
    for call in (fragility.time_history, fragility.Frame.from_study):
        with pytest.warns(fragility.InputWarning, match="piers.axial_load") as caught:
            call(study)
        assert told in str(caught[0].message)


def test_nothing_is_said_of_a_load_that_is_carried_or_was_not_given():
    light = small_frame(**LIMP | {"deck.unit_weight": 3e3, "piers.axial_load": 2 * GIVEN})
    assert np.isclose(carried_loads(analysis_of(light).bridge), 2 * GIVEN, rtol=0.02)
    for study in (light, small_frame()):
        assert not any("axial_load" in sentence for sentence in study.check()["assumptions"])
