"""Stripes, incremental analysis and clouds against known curves and against scipy."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from fragility.stats.curves.components import CurveFitter
from fragility.stats.curves.estimators import fit_lognormal
from fragility.stats.curves.fitted import Options
from tests.simulated import LEVELS, STATES, cloud, result_of, stripes

pytestmark = pytest.mark.filterwarnings("error")
MEDIANS = np.array([0.2, 0.5])


def parameters(result):
    return np.array([(curve.median, curve.dispersion) for curve in result.curves().curves])


def coverage(tables, method, shared=False):
    """How often each state's 90% band holds the true curve where that is 16%, 50% and 84%."""
    z, covered = np.array([-1, 0, 1]), []
    for table in tables:
        samples = result_of(table).samples
        places = np.searchsorted(LEVELS, samples["level"])
        fitter = CurveFitter(samples, LEVELS, places, method, STATES, Options(shared))
        curves = fitter.component(table["drift"], (0, np.inf)).curves
        bands = np.array([c.band(median * np.exp(0.5 * z)) for c, median in zip(curves, MEDIANS, strict=True)])
        covered.append((bands[:, 1] <= special.ndtr(z)) & (special.ndtr(z) <= bands[:, 2]))
    return np.mean(covered, axis=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "shared"), [("stripes", False), ("stripes", True), ("ida", False), ("cloud", False)]
)
def test_bands_of_twenty_records_cover_the_true_curve(method, shared):
    found = coverage((cloud(seed, 20) if method == "cloud" else stripes(seed) for seed in range(600)), method, shared)
    assert ((found >= 0.85) & (found <= 0.95)).all(), found


@pytest.mark.parametrize("method", ["stripes", "ida", "cloud"])
@pytest.mark.parametrize("shared", [False, True])
def test_many_records_give_the_true_curves(method, shared):
    table = cloud(1, 20_000) if method == "cloud" else stripes(1, 10_000, 1)
    found = parameters(result_of(table, method).with_damage(shared_dispersion=shared))
    assert found == pytest.approx(np.array([[0.2, 0.5], [0.5, 0.5]]), rel=0.03)


def test_intervals_match_refitting_without_each_record():
    result = result_of(stripes(2, records=60))
    rows = result.samples
    logs = [
        np.log(fit_lognormal(rest["level"], 1, rest["drift"] > 0.005).median)
        for rest in (rows[rows["record"] != record] for record in range(60))
    ]
    found = result.summary().lognormal.iloc[1]
    half = stats.t.ppf(0.95, 59) * np.sqrt(59 * np.var(logs))
    assert np.log(found["median_high"] / found["median"]) == pytest.approx(half, rel=0.03)


def test_a_shared_dispersion_maximises_the_multinomial_likelihood():
    table = stripes(3)
    state = np.searchsorted([0.002, 0.005], table["drift"])

    def cost(p):
        above = special.ndtr(np.log(table["level"][:, None] / p[:2]) / p[2])
        return -np.log(-np.diff(above, prepend=1, append=0)[np.arange(len(state)), state]).sum()

    best = optimize.minimize(cost, [0.2, 0.5, 0.5], method="Nelder-Mead", options={"xatol": 1e-7}).x
    found = parameters(result_of(table).with_damage(shared_dispersion=True))
    assert found == pytest.approx(np.array([best[[0, 2]], best[[1, 2]]]), rel=1e-4)


def test_first_crossings_are_fitted_as_censored_data_and_recoveries_ignored():
    levels = LEVELS[2:6]
    table = stripes(4, levels=levels)
    first = (table["drift"].reshape(-1, 4) <= 0.005).sum(axis=1)
    edges = np.array([-np.inf, *np.log(levels), np.inf])
    centre, dispersion = stats.norm.fit(stats.CensoredData.interval_censored(edges[first], edges[first + 1]))
    table["drift"].reshape(-1, 4)[first < 3, 3] = 0
    assert parameters(result_of(table, "ida"))[1] == pytest.approx([np.exp(centre), dispersion], rel=1e-3)


def test_a_cloud_of_survivors_is_the_least_squares_line():
    table = cloud(5, 30)
    line = stats.linregress(np.log(table["level"]), np.log(table["drift"]))
    sigma = line.stderr * np.log(table["level"]).std() * np.sqrt(30)
    expected = [np.exp((np.log(0.005) - line.intercept) / line.slope), sigma / line.slope]
    assert parameters(result_of(table, "cloud"))[1] == pytest.approx(expected)


def test_a_cloud_models_collapses_and_zero_responses_apart():
    table, x = cloud(6, 40_000, collapse=0.7), np.array([0.1, 0.3, 0.6, 1.0])
    table["drift"] *= np.random.default_rng(0).random(40_000) < 1 / (1 + (0.2 / table["level"]) ** 2)
    result = result_of(table, "cloud", [*x, 15])
    collapse = 1 / (1 + (0.7 / x) ** 3)
    truth = collapse + (1 - collapse) / (1 + (0.2 / x) ** 2) * special.ndtr(np.log(x / 0.5) / 0.5)
    curve, matrix = result.curves().curves[1], result.dpm().set_index("state")
    assert curve.probability(x) == pytest.approx(truth, abs=0.01)
    assert np.isnan(curve.median)
    assert curve.probability(result.summary().lognormal["median"][1]) == pytest.approx(0.5, abs=1e-3)
    assert matrix.loc["severe"].tolist() == pytest.approx(curve.probability([*x, 15]))
    assert matrix.sum().tolist() == pytest.approx([1] * 5)


def test_a_cloud_whose_strongest_motions_all_collapse_has_a_curve():
    table = cloud(7, 60)
    table["status"] = np.where(table["level"] > 0.6, "collapsed", "ok")
    curve = result_of(table, "cloud", index="drift", states={"lost": 0.5}).curves().curves[0]
    assert curve.probability(np.array([0.2, 1.5])) == pytest.approx([0, 1], abs=0.02)


@pytest.mark.parametrize("collapse", [None, 0.7])
def test_modelling_dispersion_is_a_lognormal_error_in_the_intensity(collapse):
    result, x = result_of(cloud(8, collapse=collapse), "cloud"), np.array([0.2, 0.5, 1.0])
    wider = result.with_damage(modelling_dispersion=0.3)
    errors = np.exp(0.3 * special.ndtri((np.arange(2000) + 0.5) / 2000))
    expected = result.curves().curves[1].probability(np.outer(x, errors)).mean(axis=1)
    assert wider.curves().curves[1].probability(x) == pytest.approx(expected, abs=1e-4)
    assert wider.dpm().equals(result.dpm())


@pytest.mark.parametrize("method", ["stripes", "ida"])
@pytest.mark.parametrize("shared", [False, True])
def test_all_none_and_separated_data_identify_no_curve(method, shared):
    states = {"always": 1e-5, "separated": 0.0025, "never": 0.5}
    table = stripes(0, between=0, within=0)
    result = result_of(table, method, index="drift", states=states, shared_dispersion=shared)
    assert [curve.probability for curve in result.curves().curves] == [None] * 3
    assert [note.split(":")[0] for note in result.summary().notes] == [f"No curve for {name}" for name in states]


def test_crossing_is_reported_and_a_shared_dispersion_prevents_it():
    table = stripes(9)
    table["status"] = np.where(table["sample"] < 40 + 50 * table["level"], "failed", "ok")
    table["drift"] = np.where(table["level"] > 0.25, 0.003, 0.001)
    assert any("cross: slight and severe" in note for note in result_of(table).summary().notes)
    shared = result_of(table).with_damage(shared_dispersion=True)
    slight, severe = (curve.probability(np.geomspace(1e-3, 10)) for curve in shared.curves().curves)
    assert (slight >= severe).all()
    assert not any("cross" in note for note in shared.summary().notes)


def test_few_records_and_extrapolation_are_noted():
    notes = " ".join(result_of(stripes(0, 2, 100, between=0, levels=LEVELS[:5])).summary().notes)
    assert "these 2 records only" in notes
    assert "Extrapolated: the median of severe" in notes
