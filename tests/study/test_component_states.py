"""``states = "components"``, from the run to the report."""

import json
import pickle
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr
from typer.testing import CliRunner

import fragility
from fragility import InputError, Result
from fragility.capacity import moment_curvature
from fragility.capacity.components.component import Component
from fragility.cli.main import app
from fragility.models import REGISTRY
from fragility.study.carried import set_apart
from fragility.study.plan import checked_plan
from fragility.study.run.chunks import ChunkStore
from fragility.study.run.execution import analyse_chunk
from fragility.study.store import Samples
from tests import simulated
from tests.contract import stored

pytestmark = pytest.mark.filterwarnings("ignore:.*no effect in the")
STATES = ["slight", "moderate", "extensive", "complete"]
DRIFTS = [0.005, 0.01, 0.02, 0.04]
FIXED = [{"component": "pier", "median": DRIFTS, "dispersion": 0}]
STUDY = fragility.Study.example("three-span").replace(
    {
        "analysis.samples": 40,
        "analysis.levels": [0.1, 0.2, 0.35, 0.6, 1.0],
        "motion.synthetic": {"spectrum": "ec8-type1", "ground": "C", "count": 5, "components": 2, "duration": 10},
        "random.piers.height": {"cov": 0.05},
        "damage.states": "components",
    }
)


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return STUDY.run(jobs=1, out=tmp_path_factory.mktemp("run") / "out")


@pytest.fixture
def no_sections(monkeypatch):
    monkeypatch.setattr("fragility.capacity.drifts.bend_fibres", None)


def test_fixed_capacities_give_the_states_of_those_drifts(result, no_sections):
    fixed = Result.load(result.folder).with_damage(capacities=FIXED)
    standing = fixed.samples.query("status == 'ok'")
    expected = np.interp(standing["drift_2"], [0, *DRIFTS, 0.4], [0, 1, 2, 3, 4, 13])
    assert standing["severity_2"].to_numpy() == pytest.approx(expected)
    by_drift = result.summary("drift", states=dict(zip(STATES, DRIFTS, strict=True)))
    assert fixed.summary().curves["count"].equals(by_drift.curves["count"])
    assert any("dispersion of 0" in text for text in fixed.caveats)


def test_the_stored_severity_is_the_one_recomputed_and_changes_no_other_column(result):
    pd.testing.assert_frame_equal(pd.read_parquet(result.folder / "samples.parquet"), result.samples)
    plain = STUDY.replace({"damage.states": "park-ang"}).run(jobs=2)
    pd.testing.assert_frame_equal(result.samples.drop(columns=["severity", "severity_1", "severity_2"]), plain.samples)
    pd.testing.assert_frame_equal(plain.with_damage(states="components").samples, result.samples)
    assert any("index of about 4" in text for text in plain.caveats)
    assert not any("Park-Ang" in text or "capacity is missing" in text for text in result.caveats)


@pytest.mark.parametrize("model", ["fibre", "force-analogy"])
def test_capacities_reuse_the_models_section_analysis(model, monkeypatch):
    changes = {"analysis.model": model, "analysis.samples": 3, "analysis.levels": [0.1], "motion.synthetic.count": 1}
    plan, bent, bend = checked_plan(fragility.Study.example("overpass").replace(changes)), [], moment_curvature._bend
    monkeypatch.setattr(moment_curvature, "_bend", lambda *given: bent.append(given) or bend(*given))
    assert set_apart(analyse_chunk(plan, range(3))[1])[1]["sample"].unique().to_pylist() == [0, 1, 2]
    assert not bent  # the plan's check has bent them all
    assert set_apart(analyse_chunk(plan, range(2))[1])[1]["sample"].unique().to_pylist() == [0, 1]
    assert len(bent) == 1


def test_the_check_of_a_small_batch_bends_its_sections_for_the_analysis(monkeypatch):
    changes = {"analysis.model": "force-analogy", "analysis.samples": 40, "motion.synthetic.count": 1}
    study = fragility.Study.example("overpass").replace(changes | {"analysis.levels": [0.1]})
    sizes, bend = [], moment_curvature._bend
    monkeypatch.setattr(moment_curvature, "_bend", lambda *given: sizes.append(given[0].size) or bend(*given))
    analyse_chunk(checked_plan(study), range(40))
    assert sizes == [1, 40]


def test_each_samples_capacities_are_those_of_its_own_bridge(result):
    row = result.samples.query("sample == 7").iloc[0]
    keys = ("concrete.compressive_strength", "steel.yield_strength", "deck.unit_weight")
    own = STUDY.replace({key: row[key] for key in keys} | {"piers.height": list(row.filter(like="piers.height_"))})
    expected = fragility.capacities(own)
    found = pd.read_parquet(result.folder / "capacities.parquet").query("sample == 7")
    pd.testing.assert_frame_equal(found[list(expected)].reset_index(drop=True), expected)


def test_it_survives_saving_pickling_and_resuming(result, tmp_path, monkeypatch):
    changed = result.with_damage(capacity_table="california", era=1, capacity_correlation={"pier": 1})
    assert not changed.samples["severity"].equals(result.samples["severity"])
    add = ChunkStore.add

    def interrupted(store, samples, table):
        add(store, samples, table)
        if len(store.files) == 2:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(ChunkStore, "add", interrupted)
        patch.setattr("fragility.study.run.execution.samples_at_once", lambda *_: 4)
        with pytest.raises(KeyboardInterrupt):
            STUDY.run(jobs=1, out=tmp_path / "resumed")
    assert STUDY.run(jobs=1, out=tmp_path / "resumed").info["capacities_sha256"] == result.info["capacities_sha256"]
    monkeypatch.setattr("fragility.capacity.drifts.bend_fibres", None)
    changed.save(tmp_path / "saved")
    for copy in (Result.load(tmp_path / "saved"), pickle.loads(pickle.dumps(changed))):
        pd.testing.assert_frame_equal(copy.samples, changed.samples)


def test_lost_capacities_are_worked_out_again(result, tmp_path):
    copy = shutil.copytree(result.folder, tmp_path / "copy")
    (copy / "capacities.parquet").unlink()
    with pytest.warns(fragility.InputWarning, match="worked out again"):
        pd.testing.assert_frame_equal(Result.load(copy).samples, result.samples)


@pytest.mark.parametrize("model", stored.MODELS)
def test_a_released_folder_takes_the_states(model):
    released = Result.load(stored.RELEASES[0] / "results" / model)
    if not REGISTRY[model].component_states:
        with pytest.raises(InputError, match=r'"fibre", "force-analogy".* or "frame"'):
            released.with_damage(states="components")
        with pytest.raises(InputError, match=r'"fibre", "force-analogy".* or "frame"'):
            released.study.replace({"damage.states": "components"})
        return
    found = released.with_damage(states="components")
    assert found.dpm()["state"].tolist() == ["none", *STATES]
    assert (found.samples["severity"] > 0).all()


def test_the_governing_table_counts_the_worse_pier(result):
    samples = result.samples.query("severity > 1")
    state = np.array(STATES)[np.minimum(samples["severity"], 4).astype(int) - 1]
    worse = np.where(samples["severity_1"] >= samples["severity_2"], "pier 1", "pier 2")
    worse = np.where(samples["cause"].str.startswith("pier"), samples["cause"].str[:6], worse)
    expected = samples.groupby([samples["level"], state, worse]).size().to_dict()
    table = pd.read_csv(result.folder / "governing.csv")
    assert table.set_index(["level", "state", "component"])["count"].to_dict() == expected
    assert table.groupby(["level", "state"])["share"].sum().to_numpy() == pytest.approx(1)
    page = (result.folder / "report.html").read_text("utf-8")
    assert "most often governs" in page
    assert "between piers" in page


@pytest.mark.parametrize("method", ["stripes", "ida", "cloud"])
def test_the_curves_of_a_known_demand_carry_the_capacitys_dispersion(result, method):
    """The drift is 1% of the level with a dispersion of 0.5, so the medians are 100 times the capacities."""
    count = 4000
    levels = np.geomspace(0.1, 10, 9)
    table = simulated.cloud(1, count) if method == "cloud" else simulated.stripes(1, count, 1, levels=levels)
    known = simulated.result_of(table, method, states="components", capacities=[FIXED[0] | {"dispersion": 0.4}])
    pier = result.info["capacities"]["components"][0] | {"column": "drift", "resultant": ""}
    names = ("median", "dispersion", "scale", "yield_drift", "drift_per_ductility")
    known._samples.capacities = Samples(pd.DataFrame(1.0, range(4 * count), names))
    known.info["capacities"] = {"components": [pier], "notices": []}
    curves = known.curves().curves
    assert [curve.median for curve in curves] == pytest.approx(100 * np.array(DRIFTS), rel=0.06)
    assert [curve.dispersion for curve in curves] == pytest.approx([np.hypot(0.5, 0.4)] * 4, rel=0.06)
    if method == "stripes":
        summary = known.summary()
        assert set(summary.fits["family"]) >= {"Weibull", "Gamma", "Beta"}
        exact = ndtr(np.log(levels[:, None] / 100 / DRIFTS) / np.hypot(0.5, 0.4))
        assert summary.curves["probability"].to_numpy() == pytest.approx(exact.ravel(), abs=0.03)
        assert set(known.sensitivity().query("significant")["input"]) >= {"capacity.pier"}


def test_an_override_changes_only_what_it_names():
    override = {"component": "pier", "number": 2, "direction": "along", "state": "complete", "median": "9 %"}
    before, after = fragility.capacities(STUDY), fragility.capacities(STUDY.replace({"damage.capacities": [override]}))
    changed = after[(before != after).any(axis=1)]
    assert changed[[*override, "source"]].to_dict("records") == [override | {"median": 0.09, "source": "given"}]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"capacities": [{"number": 3, "dispersion": 0.2}]}, "item 1: matches no capacity.*pier 1, pier 2"),
        ({"capacities": [{"component": "bearing", "dispersion": 0.2}]}, "matches no capacity"),
        ({"capacities": [{"state": "complete", "median": "1 %"}]}, "complete .0.01. does not lie above"),
        ({"capacities": [{"state": "complete", "median": 6}]}, 'Did you mean "6 %"'),
        ({"capacities": [{"state": "complete", "median": "300 mm"}]}, "cannot be converted"),
        ({"capacities": [{"median": [0.01, 0.02]}]}, "has 2 medians, but pier 1 has 4 states"),
        ({"capacities": [{"median": 0.01}]}, "with its `state`"),
        ({"capacities": [{"stat": "slight", "dispersion": 0}]}, "Did you mean 'state'"),
        ({"capacity_table": "california"}, "`(damage.)?era`: is missing"),
        ({"era": 2}, "is for `capacity_table`"),
        ({"capacity_correlation": {"piers": 1}}, "Did you mean 'pier'"),
    ],
)
def test_choices_that_do_not_suit_are_refused_before_and_after_a_run(result, changes, message):
    with pytest.raises(InputError, match=message):
        result.with_damage(**changes)
    with pytest.raises(InputError, match=message):
        STUDY.replace({f"damage.{key}": value for key, value in changes.items()}).check()


def test_capacities_that_the_states_do_not_use_are_remarked_on(result):
    assert any("no effect on drift" in text for text in result.with_damage(capacities=FIXED, index="drift").caveats)


def test_californias_ductilities_become_drifts_through_the_plastic_hinge():
    study = fragility.Study.example("overpass").replace({"damage.capacity_table": "california", "damage.era": 3})
    drifts = fragility.capacities(study).query("number == 1 and direction == 'across'")["median"].to_numpy()
    curvature = 2.25 * 460e6 / 200e9 / 1.5  # Priestley's estimate for a circular column
    penetration = 0.022 * 460 * 0.032
    hinge = 0.2 * (620 / 460 - 1) * 7 + penetration
    assert drifts[0] == pytest.approx(curvature * (7 + penetration) ** 2 / 3 / 7, rel=0.12)
    per_ductility = curvature * hinge * (7 + penetration - hinge / 2) / 7
    assert np.diff(drifts) == pytest.approx(np.diff([1, 5, 11, 17]) * per_ductility, rel=0.1)


def test_a_hollow_pier_is_a_caveat_of_these_states_only():
    hollow = {"section.inner_diameter": 0.5, "analysis.samples": 2}
    found = STUDY.replace(hollow).run(jobs=1)
    assert any("no hollow column" in text for text in found.caveats)
    assert not any("no hollow column" in text for text in found.with_damage(states="park-ang").caveats)


def test_the_command_takes_the_choices_and_the_folder_remembers_them(result, tmp_path):
    copy = shutil.copytree(result.folder, tmp_path / "copy")
    options = "--capacity-table california --era 2 --capacity number=2,state=complete,median=9%"
    for more in (options, "--capacity dispersion=0.2 --capacity-correlation pier=1"):
        shown = CliRunner().invoke(app, ["report", str(copy), *more.split()])
        assert shown.exit_code == 0
    assert "most often governs" in shown.stdout
    assert "1 between piers" in " ".join(shown.stdout.split())
    table = Result.load(copy).summary().capacities
    assert set(table["source"]) == {"given", "california, era 2, dispersion given"}
    assert set(table["dispersion"]) == {0.2}
    assert table.query("source == 'given'")["median"].tolist() == [0.09, 0.09]
    assert Result.load(copy).with_damage(capacity_table="calibrated").damage.era is None


def test_risk_prices_them_with_the_repair_ratios_of_bridges(result, tmp_path):
    (tmp_path / "hazard.csv").write_text("PGA [g],annual rate\n0.1,0.01\n0.3,0.001\n1.0,0.00005\n")
    with stored.quietly():
        found = fragility.risk(result, tmp_path / "hazard.csv")
        other = fragility.risk(
            result.curves("drift", states=dict(zip(STATES, DRIFTS, strict=True))), tmp_path / "hazard.csv"
        )
    assert [each.cost_ratio for each in found.consequences.values()] == [0.03, 0.08, 0.25, 1]
    assert other.consequences["extensive"].basis == "heavy"


def bearings(bridges):
    def by_state(*values):
        return np.tile(values, (bridges.size, 1))

    return [
        Component(
            kind="bearing",
            number=number,
            direction="across",
            demand="bearing",
            column=f"transverse_{number + 1}",
            scale=np.ones(bridges.size),
            states=("slight", "moderate"),
            median=by_state(0.02, 0.05),
            dispersion=by_state(0.35, 0.35),
            source=by_state("published", "published"),
            mode=np.full(bridges.size, "sliding"),
        )
        for number in (0, 1)
    ]


def test_a_models_further_components_join_in(monkeypatch, tmp_path):
    monkeypatch.setitem(REGISTRY, "force-analogy", replace(REGISTRY["force-analogy"], further_components=bearings))
    study = STUDY.replace({"damage.capacities": [{"component": "bearing", "state": "slight", "median": "1 in"}]})
    assert fragility.capacities(study).query("component == 'bearing'")["median"].tolist() == [0.0254, 0.05] * 2
    found = study.run(jobs=1, out=tmp_path)
    found.report(tmp_path, plots=True)
    assert len(json.loads((tmp_path / "run.json").read_text())["capacities"]["components"]) == 6
    curves, governing = found.summary().lognormal, found.summary().governing
    states = {"bridge": 4, "pier 1": 4, "pier 2": 4, "any pier": 4, "bearing 0": 2, "bearing 1": 2, "any bearing": 2}
    assert curves.groupby("component").size().to_dict() == states
    assert set(governing[governing["component"].str.startswith("bearing")]["state"]) == {"slight", "moderate"}
    assert (found.samples["severity"] > found.samples[["severity_1", "severity_2"]].max(axis=1)).any()
    assert found.plot(kind="piers").axes
    found.report(tmp_path, states="park-ang")
    assert not [*tmp_path.glob("governing.csv"), *tmp_path.glob("components.png")]
