"""The frame's sparse solver and its sliced spectrum, against dense algebra."""

import itertools

import numpy as np
import pytest
from scipy import linalg

import fragility
from fragility.models.frame.description import FrameDescription
from fragility.models.frame.stepping import Stepper
from fragility.models.frame.system import System
from tests.frames import analysis_of, mean_warth, small_frame

BEAM = {"modulus": 30e9, "area": 0.5, "inertia_1": 0.02, "inertia_2": 0.02, "torsion_constant": 0.03}


def building():
    """Leaning, with closed loops, which fill the factors in, and with a pin, a spring and a point mass."""
    frame, section = FrameDescription(), fragility.ElasticSection(**BEAM)
    grid = {(i, j, k): frame.node(5 * i + k, 4 * j, 3 * k) for i, j, k in itertools.product(range(3), repeat=3)}
    for (a, start), (b, end) in itertools.combinations(grid.items(), 2):
        if np.abs(np.subtract(a, b)).sum() == 1 and b[2]:
            frame.member(start, end, section, elements=2, depth_axis=(1, 2, 3))
    for i, j in itertools.product(range(3), repeat=2):
        frame.fix(grid[i, j, 0], "x y z" if i else "x y z rx ry rz")
    foot, tip = frame.node(*frame.nodes[grid[1, 1, 2]]), frame.node(9, 5, 9)
    frame.tie(foot, grid[1, 1, 2], "x y z rz")
    frame.spring(foot, [0, 0, 0, 1e8, 1e8, 0], grid[1, 1, 2])
    frame.member(foot, tip, section)
    frame.mass(tip, 2e3)
    return System(frame, p_delta=True)


def posts(unit_weight=24.5e3):
    """Fifteen alike and square, so that every mode of bending comes thirty times."""
    frame, section = FrameDescription(), fragility.ElasticSection(**BEAM, unit_weight=unit_weight)
    for k in range(15):
        base, top = frame.node(k, 0, 0), frame.node(k, 0, 8)
        frame.member(base, top, section, elements=3)
        frame.fix(base)
        frame.mass(top, 1e3)
    return System(frame, p_delta=False)


def dense_squares(system, left=1.0):
    stiffness, mass = system.matrix(system.material(left) + system.geometric).toarray(), system.mass_matrix.toarray()
    inverses = linalg.eigvalsh(mass, stiffness + 1e3 * mass)[::-1]
    return 1 / inverses[: np.count_nonzero(mass.diagonal())] - 1e3


def test_displacements_are_those_of_the_dense_equations():
    system = building()
    load = 1e4 * np.cos(np.arange(system.size))
    moved = Stepper(system).run(load[None], np.array([[0.0], [1.0]]), None, np.arange(system.size)).displacements[1]
    exact = np.linalg.solve(system.matrix(system.material() + system.geometric).toarray(), load + system.weight)
    assert moved == pytest.approx(exact, abs=1e-9 * np.abs(exact).max())


@pytest.mark.parametrize(
    ("build", "count"),
    [
        (building, 70),
        (building, 1000),
        (posts, 100),
        (lambda: posts(0), 100),
        (lambda: analysis_of(mean_warth()).system, 90),
    ],
)
def test_no_mode_is_missed_or_found_twice(build, count):
    system = build()
    system.modes(5)  # so that the search is taken up again
    periods, shapes = system.modes(count)
    assert (2 * np.pi / periods) ** 2 == pytest.approx(dense_squares(system)[:count], rel=1e-7)
    assert shapes.T @ system.mass_matrix @ shapes == pytest.approx(np.eye(len(periods)), abs=1e-5)


def test_modes_below_a_wide_gap_in_the_spectrum_keep_their_accuracy():
    frame, section = FrameDescription(), fragility.ElasticSection(**BEAM | {"inertia_2": 0.03}, unit_weight=0)
    for k in range(11):
        base, top = frame.node(k, 0, 0), frame.node(k, 0, 8 + 0.1 * k)
        frame.fix(base)
        for node in frame.members[frame.member(base, top, section)][1:]:
            frame.mass(node, 1e3 if node == top else 1e-6)
    system = System(frame, p_delta=False)
    assert (2 * np.pi / system.modes(40)[0][:33]) ** 2 == pytest.approx(dense_squares(system)[:33], rel=1e-9)


@pytest.mark.parametrize(("modulus", "spring"), [(3e13, 4e5), (3e14, 1e5), (3e7, 1), (3e8, 1)])
def test_a_stiff_beam_on_soft_springs_has_the_modes_of_a_rigid_body_and_then_of_a_free_beam(modulus, spring):
    sizes = {"area": 4, "inertia_1": 1, "inertia_2": 2, "torsion_constant": 1}
    frame = FrameDescription()
    ends = frame.node(0, 0, 0), frame.node(5, 0, 0)
    frame.member(*ends, fragility.ElasticSection(modulus=modulus, unit_weight=24.5e3, **sizes), elements=6)
    for node in ends:
        frame.spring(node, [spring] * 6)
    system = System(frame, p_delta=False)
    periods, shapes = system.modes(12)
    mass = 24.5e3 * 4 * 5 / 9.80665
    assert periods[:3] == pytest.approx([2 * np.pi * np.sqrt(mass / (2 * spring))] * 3, rel=1e-4)
    matrices = system.matrix(system.material()).toarray(), system.mass_matrix.toarray()
    assert (2 * np.pi / periods[6:]) ** 2 == pytest.approx(linalg.eigvalsh(*matrices)[6:12], rel=1e-6)
    assert shapes.T @ system.mass_matrix @ shapes == pytest.approx(np.eye(12), abs=1e-4)


def test_modes_that_damage_has_left_without_stiffness_come_first():
    system = analysis_of(small_frame(piers__p_delta=True)).system
    left = np.full(system.fibred.sum(), 2e-3)
    squares = dense_squares(system, left)
    fallen = np.count_nonzero(squares < 0)
    periods = system.modes(fallen + 4, left)[0]
    assert fallen
    assert np.isinf(periods[:fallen]).all()
    assert (2 * np.pi / periods[fallen:]) ** 2 == pytest.approx(squares[fallen : fallen + 4], rel=1e-6)


@pytest.mark.parametrize("count", [2, 5, 12])
def test_modes_that_buckle_below_the_search_are_left_out_however_wide_its_first_slice(count, monkeypatch):
    system = analysis_of(small_frame(piers__p_delta=True)).system
    left = np.full(system.fibred.sum(), 2e-3)
    squares = dense_squares(system, left)
    monkeypatch.setattr("fragility.models.frame.spectrum.LOWEST", squares[squares < 0].max() / 2)
    periods = system.modes(count, left)[0]
    assert (2 * np.pi / periods) ** 2 == pytest.approx(squares[squares > 0][:count], rel=1e-6)


def test_a_sample_does_not_take_the_frame_of_the_mean_bridge():
    study = small_frame(random={"deck.unit_weight": {"cov": 0.2}}, analysis__levels=[0.01])
    row = study.run(jobs=1).samples.iloc[0]
    drawn = study.replace({"random": None, "deck.unit_weight": row["deck.unit_weight"]})
    assert row["period_1"] == pytest.approx(drawn.periods()[0], rel=1e-9)
    assert row["period_1"] != pytest.approx(study.periods()[0], rel=1e-4)
