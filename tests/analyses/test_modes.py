import numpy as np
import pytest

import fragility
from tests.bridges import small_warth


def test_effective_masses_sum_to_the_whole_and_shapes_are_orthogonal():
    study = small_warth()
    found, mass = fragility.modes(study), [pier["mass"] for pier in study.check()["piers"]]
    products = found.shapes * mass @ found.shapes.T
    assert found.mass_ratios.sum() == pytest.approx(1)
    assert found.periods == pytest.approx(study.periods())
    assert products == pytest.approx(np.diag(products.diagonal()), abs=1e-3)


def test_published_periods_need_a_modulus_per_span():
    study, periods = small_warth(bearings__shear_modulus=1e9), [1.166, 0.940, 0.780, 0.714, 0.595, 0.335]
    assert fragility.calibrate(study, periods, True).study.periods() == pytest.approx(periods, rel=0.01)
    with pytest.warns(UserWarning, match="not reached"):
        fragility.calibrate(study, periods)


@pytest.mark.parametrize("piers", [1, 3, *(pytest.param(piers, marks=pytest.mark.slow) for piers in (5, 9))])
def test_periods_of_random_bridges_are_recovered(piers):
    draw = np.random.default_rng(piers).uniform
    study = small_warth(
        deck__spans=draw(30, 70, piers + 1).tolist(),
        piers__height=draw(15, 40, piers).tolist(),
        bearings__shear_modulus=draw(3e8, 5e9, piers + 1).tolist(),
    )
    assert fragility.calibrate(study, study.periods(), True).periods == pytest.approx(study.periods(), rel=0.01)


def test_uniform_modulus_is_preferred():
    periods = small_warth(bearings__shear_modulus=2e9).periods()[:2]
    assert fragility.calibrate(small_warth(), periods, True).moduli == pytest.approx([2e9] * 7, rel=1e-3)
