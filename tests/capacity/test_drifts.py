"""The piers' drifts must stay physical far from the tests, and follow what the user gives."""

import warnings

import numpy as np
import pytest

import fragility
from fragility.analyses.cases import bridge_and_pier
from fragility.capacity.column import elastic_flexibility
from fragility.capacity.components.piers import pier_components
from fragility.capacity.drifts import MODES, SOURCES, both_directions, pier_drifts
from fragility.capacity.moment_curvature import bend_fibres, bends
from tests.sections import GENTILE, RECTANGLE, random_piers

PIER = GENTILE.replace({"section.diameter": 1.5, "piers.axial_load": 4e6, "concrete.compressive_strength": 30e6})
OLD = {"section.hoop_diameter": 0.012, "section.hoop_spacing": 0.3}
SQUAT = {**OLD, "piers.height": 2.5, "section.bar_diameter": 0.04}
KINDS = [{}, OLD, SQUAT, {"piers.height": 25}, RECTANGLE, RECTANGLE | SQUAT, {"section.lap_length": 0.4}]


def bridge_of(changes):
    return bridge_and_pier(PIER.replace(changes), 1)[0]


def drifts(changes, direction="across"):
    return pier_drifts(bridge_of(changes), direction)


def swept(changes, key, values):
    return pier_drifts(bridge_of(changes).varied(len(values), {key: values[:, None]})).median[:, 0]


def test_any_pier_has_finite_states_in_order():
    checked = 0
    for study in random_piers(60, seed=3):
        bridge = bridge_and_pier(study, 1)[0]
        if all(bends(seen, bend_fibres(seen)).all() for seen in (bridge, bridge.turned())):
            checked += 1
            for found in both_directions(bridge).values():
                assert (np.diff(found.median, prepend=0) > 0).all()
                assert np.isfinite(found.median).all()
                assert found.mode.item() in MODES
                assert set(found.source.flat) <= set(SOURCES)
    assert checked > 40


@pytest.mark.parametrize("kind", KINDS)
def test_more_hoops_never_lower_the_upper_states(kind):
    medians = swept(kind, "section.hoop_spacing", np.geomspace(0.6, 0.03, 30))[:, 2:]
    assert (np.diff(medians, axis=0) > -1e-3 * medians[1:]).all()
    assert medians[-1, 1] > medians[0, 1]


@pytest.mark.parametrize("kind", KINDS[:-1])
def test_more_axial_load_lowers_the_drift_at_failure(kind):
    assert (np.diff(swept(kind, "piers.axial_load", np.linspace(0, 30e6, 16))[:, 3]) < 0).all()


def test_a_slender_pier_yields_near_the_hand_formula_and_stays_ductile():
    found = drifts({"piers.height": 15})
    by_hand = 2.25 * (450 / 200e3) / 1.5 * 15 / 3
    assert found.median[0, 0, 0] == pytest.approx(by_hand, rel=0.15)
    assert found.median[0, 0, 3] > 3 * by_hand
    parts = elastic_flexibility(found.column)
    assert parts.bending > 0.85 * parts.total


def test_the_mode_passes_from_flexure_to_shear_as_hoops_thin_out():
    bridge = bridge_of(SQUAT | {"piers.height": 3.5, "section.hoop_diameter": 0.016})
    modes = pier_drifts(bridge.varied(40, {"section.hoop_spacing": np.geomspace(0.03, 0.8, 40)[:, None]})).mode[:, 0]
    assert list(dict.fromkeys(modes)) == ["flexure", "flexure-shear", "shear"]
    assert (np.diff([MODES.index(mode) for mode in modes]) >= 0).all()


def test_a_short_lap_is_brittle_and_a_long_one_changes_nothing():
    short, long, none = (drifts({"section.lap_length": length}) for length in (0.25, 2.0, None))
    assert (short.mode.item(), long.mode.item()) == ("lap", "flexure")
    assert short.median[0, 0, 3] == pytest.approx(1.5 * short.median[0, 0, 0])
    assert short.peak_force < none.peak_force
    assert set(short.source.flat) == {"assumed"}
    assert long.median == pytest.approx(none.median)


def test_a_fixed_top_is_two_cantilevers_of_half_the_height():
    half = drifts({"piers.height": 3}).median
    assert drifts({"piers.top": "fixed"}, "along").median == pytest.approx(half)
    assert drifts({"piers.top": "fixed"}).median == pytest.approx(drifts({}).median)
    assert drifts({"piers.columns": 2, "piers.column_spacing": 5}).median == pytest.approx(half)


def test_along_the_bridge_a_rectangle_is_turned():
    turned = {"section.depth": 1.2, "section.width": 2, "section.bars_across": 9, "section.bars_along": 6}
    assert drifts(RECTANGLE, "along").median == pytest.approx(drifts(RECTANGLE | turned).median)


def test_a_base_spring_adds_its_rotation():
    rigid, sprung = drifts({}), drifts({"piers.base_stiffness": 2e9})
    assert sprung.median == pytest.approx(rigid.median + rigid.peak_force.item() * 6 / 2e9)


def test_under_a_fixed_top_a_soft_spring_doubles_the_yield_drift():
    rigid, pinned = (drifts({"piers.top": "fixed", "piers.base_stiffness": k}, "along") for k in (None, 1e4))
    assert pinned.median[0, 0, 0] == pytest.approx(2 * rigid.median[0, 0, 0], rel=1e-3)


def test_given_hinges_replace_what_is_derived():
    given = {"hinges.yield_moment": 6e6, "hinges.rigidity": 2e9, "hinges.ultimate_rotation": 0.03}
    found = drifts(given)
    assert found.median[0, 0, [0, 3]] == pytest.approx([6e6 * 6 / (3 * 2e9), 0.036])
    assert list(found.source[0, 0, [0, 3]]) == ["given", "given"]
    weak = drifts(given | {"hinges.shear_strength": 0.5e6})
    assert (weak.mode.item(), weak.peak_force.item()) == ("shear", 0.5e6)
    assert weak.median[0, 0, 0] == pytest.approx(0.003)
    assert weak.median[0, 0, 3] < 0.6 * 0.036


def test_a_sample_among_many_is_the_same_as_alone():
    many = bridge_of({}).varied(2, {"concrete.compressive_strength": np.array([[25e6], [45e6]])})
    found = pier_drifts(many, section=bend_fibres(many))
    assert found.median[1] == pytest.approx(drifts({"concrete.compressive_strength": 45e6}).median[0])


def test_samples_that_repeat_keep_their_own_sections():
    strengths = np.array([[45e6], [25e6], [45e6], [35e6], [25e6]])
    many = bridge_of({}).varied(5, {"concrete.compressive_strength": strengths})
    together = bend_fibres(many, steps=5)
    for k in range(5):
        alone = bend_fibres(many.rows(slice(k, k + 1)), steps=5)
        assert together.with_points()["moment"][k] == pytest.approx(alone.with_points()["moment"][0], rel=1e-12)


def test_a_component_names_the_column_of_its_demand():
    study = fragility.Study.example("three-span")
    bridge = bridge_and_pier(study, 1)[0]
    columns = [part.column for part in pier_components(bridge, both_directions(bridge))]
    assert columns == ["transverse_1", "longitudinal_1", "transverse_2", "longitudinal_2"]
    assert pier_components(bridge, {"across": pier_drifts(bridge)})[0].column == "displacement_1"
    assert set(columns) <= set(study._spec.columns(bridge))


def test_the_table_has_the_drifts_of_the_samples():
    with warnings.catch_warnings(action="error"):
        table = fragility.capacities(PIER.replace(RECTANGLE | {"section.depth": 1.5}))
    for direction, rows in table.groupby("direction"):
        assert list(rows["median"]) == list(drifts(RECTANGLE | {"section.depth": 1.5}, direction).median.flat)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"section.diameter": 2}, r"extrapolated .* the depth is 2 m in pier 1 \(tests: 0.16 to 1.525 m\)"),
        ({"steel.yield_strength": 588.2e6}, r"is 588.2 MPa in pier 1 \(tests: 240 to 588 MPa\)"),
        ({"piers.height": 30}, "shear span over depth is 20"),
        ({"section.inner_diameter": 0.8}, "no hollow column"),
        ({"section.lap_length": 0.5}, "no lapped column"),
        ({"piers.axial_load": None}, "only their own weight"),
        ({"hinges.ultimate_slide": 0.02}, "`hinges.ultimate_slide`: not used"),
        ({"foundations.roll_stiffness": 1e9}, "`foundations.roll_stiffness`"),
    ],
)
def test_what_the_tests_do_not_cover_is_remarked_on(changes, words):
    with pytest.warns(fragility.InputWarning, match=words):
        fragility.capacities(PIER.replace(changes))


def test_a_column_of_five_feet_is_as_deep_as_the_largest_test():
    assert "extrapolated" not in set(fragility.capacities(PIER.replace({"section.diameter": "5 ft"}))["source"])


def test_smeared_boxes_of_damaging_concrete_are_unconfined_and_say_so():
    with pytest.warns(fragility.InputWarning) as caught:
        table = fragility.capacities(fragility.Study.example("warth"))
    said = " ".join(str(warning.message) for warning in caught)
    assert "shear is not checked" in said
    assert "Mander" in said
    assert set(table["source"]) == {"assumed"}
    assert table.query("state == 'complete'")["median"].between(0.01, 0.04).all()


def test_a_crushing_load_is_refused():
    with pytest.raises(fragility.InputError, match="axial_load` in pier 2"):
        fragility.capacities(PIER.replace({"piers.axial_load": [4e6, 62e6]}))
