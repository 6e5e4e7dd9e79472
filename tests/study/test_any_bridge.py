"""Any valid bridge under any motion gives indices in [0, 1], and the solver never gives up."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fragility
from tests.any_study import drawers, may_buckle, may_crush, samples_if_valid


def random_study(seed):
    random = np.random.default_rng(seed)
    piers = int(random.integers(1, 6))
    spread, sometimes = drawers(random)

    depth, width = spread(1, 8, piers), spread(1, 5, piers)
    modulus, strength, energy = spread(15e9, 45e9), spread(1e6, 6e6), spread(50, 5000)
    dt, points = random.choice([0.005, 0.01, 0.02, 0.05]), int(random.integers(50, 500))
    smoothing = np.ones(random.integers(1, 40))
    records = [
        fragility.Record(f"noise {k}", dt, np.convolve(random.normal(size=points), smoothing)) for k in range(piers)
    ]
    return {
        "deck": {"spans": spread(15, 90, piers + 1), "area": spread(2, 14)},
        "bearings": {"shear_modulus": sometimes(spread(1e6, 1e10), 0), "area": 1, "height": 0.2, "spacing": 4},
        "piers": {
            "height": spread(4, 60, piers),
            "base_stiffness": sometimes(spread(1e9, 1e13, piers)),
            "axial_load": sometimes(None, sometimes(spread(1e5, 5e7), 0)),
            "p_delta": bool(random.integers(2)),
        },
        "section": {
            "depth": depth,
            "width": width,
            "flange": depth * spread(0.04, 0.5),
            "flange_2": sometimes(depth * spread(0.04, 0.5)),
            "web": width * spread(0.04, 0.5),
            "steel_ratio": sometimes(spread(0.003, 0.06), sometimes(spread(1e-4, 0.003), 0)),
        },
        "concrete": {
            "law": random.choice(["isotropic", "unilateral"], piers),
            "modulus": modulus,
            "compressive_strength": spread(15e6, 90e6),
            "tensile_strength": strength,
            "fracture_energy": energy,
            "characteristic_length": min(10, 2 * energy * modulus / strength**2 * sometimes(spread(0.02, 0.8), 0.99)),
        },
        "steel": {"yield_strength": spread(2e8, 7e8), "hardening": sometimes(spread(0.001, 0.1), 0)},
        "damping": {"ratio": sometimes(spread(0.005, 0.2), 0), "model": random.choice(["modal", "mass", "rayleigh"])},
        "motion": sometimes({"records": records[:1]}, {"supports": records}),
        "analysis": {"samples": 1, "levels": [0.02, 0.1, 0.2, 0.4, 0.8, 1.5, 4], "points": int(random.integers(7, 40))},
    }


@pytest.mark.slow
@settings(max_examples=300)
@given(st.integers(0, 2**32))
def test_indices_are_finite_and_no_analysis_fails(seed):
    samples = samples_if_valid(random_study(seed))
    indices = samples.filter(regex="^(D|inertia_ratio)").to_numpy()
    assert "failed" not in set(samples["status"])
    assert ((indices >= 0) & (indices <= 1)).all()
    assert np.isfinite(samples.filter(like="displacement").to_numpy()).all()


def test_the_bridges_that_cannot_stand_are_refused():
    refused = 0
    for tables in map(random_study, range(300)):
        if may_crush(tables) or may_buckle(tables):
            refused += 1
            with pytest.raises(fragility.InputError, match=r"capacity|buckles"):
                fragility.Study.from_dict(tables).check()
    assert 0 < refused < 30


@pytest.mark.parametrize(
    "cause", ["the load exceeds the section's capacity.", "the bridge buckles under its axial loads.", "too stiff."]
)
def test_a_false_refusal_is_not_drawn_again(cause, monkeypatch):
    def refuse(*_, **__):
        raise fragility.InputError(cause)

    monkeypatch.setattr(fragility.Study, "run", refuse)
    with pytest.raises(fragility.InputError, match=cause):
        samples_if_valid(random_study(0))
