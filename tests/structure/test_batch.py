"""What a batch of bridges works out is neither sent with it nor kept after it."""

import gc
import pickle
import weakref

import numpy as np

import fragility
from fragility.errors import Problems
from fragility.structure.fibres import depth_fibres
from fragility.study.bridge import nominal_bridge


def overpass():
    return nominal_bridge(fragility.Study.example("overpass"), Problems())


def test_a_batch_travels_without_what_it_has_worked_out():
    bridges = overpass().varied(10_000, {})
    size, loads = len(pickle.dumps(bridges)), bridges.axial_load()
    assert len(pickle.dumps(bridges)) == size
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(bridges)).axial_load(), loads)


def test_a_batch_is_freed_without_the_collector():
    bridges = overpass()
    kept = weakref.ref(bridges.geometry)
    gc.disable()
    try:
        del bridges
        assert kept() is None
    finally:
        gc.enable()


def test_samples_that_share_only_their_outline_have_their_own_fibres():
    covers = np.array([[0.03], [0.07]]).repeat(overpass().piers, axis=1)
    bridges = overpass().varied(2, {"section.cover": covers})
    for row in range(2):
        for together, alone in zip(
            depth_fibres(bridges, 20), depth_fibres(bridges.rows(np.array([row])), 20), strict=True
        ):
            np.testing.assert_allclose(np.array(together)[:, row], np.array(alone)[:, 0], atol=1e-14)
