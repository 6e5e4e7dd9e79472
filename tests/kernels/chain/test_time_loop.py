import numpy as np
import pytest

import fragility
from fragility.study.plan import make_plan
from kernels.core.layout import OK
from kernels.simplified.history import trace
from kernels.simplified.pier import INSTANT
from tests.bridges import G, one_pier, sine, small_warth
from tests.expected import large_scales


def packed(plan):
    model, shaking = plan.model, plan.suite.shaking(plan.chosen, plan.scales)
    return model.pack(plan.bridges, model.piers(plan.bridges), shaking, model.periods(plan.bridges))


def traced(study):
    plan = make_plan(study)
    model, batch = plan.model, packed(plan)
    out = np.zeros((batch.cases["points"][0], plan.bridges.piers), INSTANT)
    assert trace(batch, model.workspace(plan.bridges.piers), plan.scales[0, :1].copy(), out) == (OK, len(out))
    return batch, plan.scales[0, 0], out


def step_response_error(dt):
    step = fragility.Record("step", dt, np.ones(round(3 / dt) + 1))
    study = one_pier(motion__records=[step], analysis__levels=[0.01])
    omega, ratio = 2 * np.pi / study.periods()[0], 0.05
    damped = omega * np.sqrt(1 - ratio**2)
    wave = np.cos(damped * step.time) + ratio * omega / damped * np.sin(damped * step.time)
    exact = -0.01 * G / omega**2 * (1 - np.exp(-ratio * omega * step.time) * wave)
    return np.abs(traced(study)[2]["displacement"][:, 0] - exact).max() / np.abs(exact).max()


def test_elastic_oscillator_converges_to_the_closed_form_at_second_order():
    errors = np.array([step_response_error(dt) for dt in (0.02, 0.01, 0.005, 0.0025)])
    assert np.log2(errors[:-1] / errors[1:]) == pytest.approx(2, abs=0.02)
    lag = (2 * np.pi / one_pier().periods()[0] * 0.0025) ** 2 / 12  # Newmark's relative error in period
    assert errors[-1] < lag / (0.05 * np.e)  # the most that a decaying wave can be off by


@pytest.mark.parametrize("law", ["isotropic", "unilateral"])
@pytest.mark.parametrize("damping", ["mass", "rayleigh"])
def test_energy_balances_through_damage(law, damping):
    study = small_warth(
        random=None,
        analysis__samples=1,
        analysis__levels=[0.3],
        motion__records=[sine()],
        concrete__law=law,
        damping__model=damping,
        piers__p_delta=True,
    )
    batch, scale, out = traced(study)
    piers, case = batch.bridges[0], batch.cases[0]
    deck = np.diag(piers["support_stiffness"]) - np.diag(piers["spring"][:-1], 1) - np.diag(piers["spring"][:-1], -1)
    dampers = case["mass_damping"] * np.diag(piers["mass"])
    dampers += case["stiffness_damping"] * (deck + np.diag(piers["initial_stiffness"]))

    def work(force):
        return np.trapezoid(force, out["displacement"], axis=0).sum()

    supplied = work(-scale * batch.ground[:, None] * piers["mass"])
    kinetic = 0.5 * piers["mass"] @ out["velocity"][-1] ** 2
    spent = work(out["velocity"] @ dampers) + work(out["force"] + out["displacement"] @ deck)
    assert out["damage"][-1].max() > 0.5
    assert kinetic + spent == pytest.approx(supplied, rel=1e-6)


def test_a_level_does_not_depend_on_the_levels_beside_it():
    levels = [0.005, 0.01, 0.03, 0.05, 0.2]
    together = small_warth(analysis__levels=levels).run(jobs=1).samples
    assert together.query("level == 0.01")["Dm"].max() == 0 < together.query("level == 0.05")["Dm"].max()
    for level in levels:
        alone = small_warth(analysis__levels=[level]).run(jobs=1).samples.select_dtypes("number")
        assert np.allclose(together[together["level"] == level][alone.columns], alone, rtol=1e-7, atol=1e-10)


def test_a_coarse_record_is_subdivided_to_a_twentieth_of_the_shortest_period():
    coarse = sine(dt=0.05)
    parts = int(np.ceil(0.05 / (small_warth().periods()[-1] / 20)))
    runs = [
        small_warth(random=None, analysis__samples=1, motion__records=[record]).run(jobs=1).samples["displacement_6"]
        for record in (coarse, coarse.resampled(0.05 / parts))
    ]
    assert parts == 3
    assert np.allclose(*runs, rtol=1e-6)


@large_scales
@pytest.mark.parametrize(
    ("changes", "past_drift_limit"),
    [
        ({"piers__base_stiffness": 1e8, "motion__records": [sine(20, 60, 0.05)]}, True),
        ({"steel__ultimate_strain": 0.003, "concrete__law": "unilateral"}, False),
        ({"piers__axial_load": 150e6}, False),
    ],
    ids=["drift", "steel", "axial"],
)
def test_each_way_of_collapsing_sets_the_indices_to_one(changes, past_drift_limit):
    samples = one_pier(**{"analysis__levels": [0.001, 1.5], "motion__records": [sine(1.1)]} | changes).run().samples
    assert list(samples["status"]) == ["ok", "collapsed"]
    assert samples[["D_1", "Dm", "Dp", "Da"]].to_numpy().tolist() == [[0] * 4, [1] * 4]
    assert (samples["drift_1"][1] > 0.1) == past_drift_limit


def test_indices_of_one_free_pier_coincide():
    samples = one_pier(analysis__levels=[0.15]).run().samples.iloc[0]
    assert 0.1 < samples["D_1"] < 1
    assert samples[["Dm", "Dp", "Da", "DP_1"]].tolist() == pytest.approx([samples["D_1"]] * 4)
    assert samples["period_1"] == pytest.approx(one_pier().periods()[0] / np.sqrt(1 - samples["D_1"]))


@large_scales
def test_a_lane_that_collapses_leaves_its_neighbours_untouched():
    levels = [0.3, 0.6, 1.2, 2.4]
    study = small_warth(analysis__levels=levels, piers__axial_load=60e6, damping__model="rayleigh")
    together = study.run(jobs=1).samples
    assert together.groupby("sample")["status"].nunique().max() == 2
    for level in levels:
        alone = study.replace({"analysis.levels": [level]}).run(jobs=1).samples
        assert together[together["level"] == level].reset_index(drop=True).equals(alone)


@large_scales
def test_a_fibre_level_is_the_same_in_any_lane_and_beside_any_collapse():
    levels = [0.1, 0.2, 0.4, 0.6, 0.9, 1.2, 1.6, 2.0, 2.5, 3.0]
    study = fragility.Study.example("overpass").replace({"analysis.samples": 2, "analysis.levels": levels})
    together = study.run(jobs=1).samples
    assert set(together["status"]) == {"ok", "collapsed"}
    for some in (levels[1::3], levels[-1:]):
        apart = study.replace({"analysis.levels": some}).run(jobs=1).samples
        assert together[together["level"].isin(some)].reset_index(drop=True).equals(apart)


def test_every_pier_of_a_long_uncoupled_chain_responds_as_if_alone():
    heights = np.linspace(26, 34, 19)
    common = {"analysis__levels": np.linspace(0.08, 0.15, 8).tolist()}
    common |= {"damping__model": "modal", "motion__records": [sine()]}
    chain = one_pier(deck__spans=[60] * 20, piers__height=heights.tolist(), **common).run().samples
    for pier in (1, 7, 8, 14, 15, 19):
        alone = one_pier(piers__height=heights[pier - 1], **common).run().samples
        assert 0 < alone["D_1"].iloc[-1] < 1
        assert chain[f"D_{pier}"].to_numpy() == pytest.approx(alone["D_1"], abs=1e-7)
        assert chain[f"displacement_{pier}"].to_numpy() == pytest.approx(alone["displacement_1"], rel=1e-7)


@large_scales
@pytest.mark.parametrize("damping", ["modal", "rayleigh"])
@pytest.mark.parametrize("levels", [[0.2], [0.1, 0.6], [0.01, 0.3, 1.2]])
def test_samples_that_share_the_lanes_are_the_same_as_alone(damping, levels, monkeypatch):
    records = [sine(), sine(1.1, 5.0, 0.0175, "slow")]  # whose step some samples cut in two
    study = small_warth(
        analysis__levels=levels, motion__records=records, piers__axial_load=60e6, damping__model=damping
    )
    batch = packed(make_plan(study))
    assert np.diff(batch.team_starts).max() == 8 // len(levels)
    assert set(batch.cases["substeps"][batch.cases["dt"] > 0.01]) == {1, 2}
    together = study.run(jobs=1).samples
    monkeypatch.setattr("fragility.study.run.execution.samples_at_once", lambda *_: 1)
    assert together["Dm"].max() > 0
    assert together.equals(study.run(jobs=1).samples)
