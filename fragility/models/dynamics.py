"""What the models share of structural dynamics: how records act, the time step, and modes."""

from collections.abc import Iterable

import numpy as np

from fragility.models.damping import viscosities
from fragility.models.protocol import ModeShapes
from fragility.motions.suite import Shaking
from fragility.structure.batch import Bridges

STEPS_PER_PERIOD = 20
REST_PERIODS, REST_DAMPING = 4, 0.3  # the free vibration after a record decays by exp(−2π·4·0.3) = 0.0005
MOST_REST_STEPS = 1_000_000


def acting_records(bridges: Bridges, shaking: Shaking, bases: int | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Where each distinct record starts, by sample and record, and its share along and across at each pier.

    The shares are by sample, record, pier and direction. The first component points ``motion.angle`` from the bridge's
    axis, and the second a quarter turn further. ``bases`` is the number of places with a start, if not the bridge's.
    """
    bases = bases or bridges.bases
    start = shaking.start.reshape(bridges.size, -1, bases)
    angle = bridges["motion.angle"][:, :1] if "motion.angle" in bridges else np.full((bridges.size, 1), np.pi / 2)
    angle = angle + np.pi / 2 * np.arange(start.shape[1])
    direction = np.stack([np.cos(angle), np.sin(angle)], axis=-1).round(15)
    if (start == start[..., :1]).all():
        return start[..., 0].copy(), np.repeat(direction[:, :, None], bases, axis=2)
    shares = direction[:, :, None, None] * np.eye(bases)[..., None]
    return start.reshape(bridges.size, -1).copy(), shares.reshape(bridges.size, -1, bases, 2)


def is_biaxial(bridges: Bridges, shaking: Shaking) -> bool:
    """Whether the motions are pairs."""
    return shaking.start.shape[1] > bridges.bases


def ground_series(bridge: Bridges, shaking: Shaking, bases: int | None = None) -> np.ndarray:
    """One bridge's ground acceleration at its first scale, by point, pier and direction, m/s²."""
    starts, shares = acting_records(bridge, shaking, bases)
    records = shaking.ground[starts[0] + np.arange(shaking.points[0])[:, None]]
    return shaking.scales[0, 0] * np.einsum("tr,rpd->tpd", records, shares[0])


def substeps(dt: np.ndarray, periods: np.ndarray) -> np.ndarray:
    """Into how many parts the record's step is cut, to stay within a twentieth of the shortest period."""
    return np.ceil(dt * STEPS_PER_PERIOD / periods[:, -1]).astype(np.int64)


def subdivided(shaking: Shaking, parts: int) -> Shaking:
    """One sample's shaking, interpolated to ``parts`` times as many steps, with its records one after another."""
    points = int(shaking.points[0])
    at = np.arange((points - 1) * parts + 1) / parts
    distinct, place = np.unique(shaking.start[0], return_inverse=True)  # piers that share a record still do
    records = [np.interp(at, np.arange(points), shaking.ground[start : start + points]) for start in distinct]
    starts = len(at) * place[None]
    return Shaking(np.concatenate(records), starts, np.array([len(at)]), shaking.dt / parts, shaking.scales)


def mass_scaled(stiffness: np.ndarray, mass: np.ndarray) -> np.ndarray:
    """M^(−½)·K·M^(−½) for lumped masses. Its eigenvalues are the squared circular frequencies."""
    scale = mass**-0.5
    return stiffness * scale[..., :, None] * scale[..., None, :]


def natural_modes(scaled: np.ndarray, mass: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From a ``mass_scaled`` matrix: ω², ascending, and shapes of unit modal mass by degree of freedom and mode."""
    squares, vectors = np.linalg.eigh(scaled)
    return squares, vectors * mass[..., None] ** -0.5


def periods_of(squares: np.ndarray) -> np.ndarray:
    """In s, from ω². A mode with no stiffness left has an infinite one."""
    with np.errstate(divide="ignore"):
        return 2 * np.pi / np.sqrt(np.maximum(squares, 0))


def mass_ratios(shapes: np.ndarray, mass: np.ndarray) -> np.ndarray:
    """Each mode's effective share of the mass, (φᵀ·M·1)² / Σm, for one bridge's shapes of unit modal mass."""
    return (mass @ shapes) ** 2 / mass.sum()


def mode_shapes(
    bridge: Bridges, systems: Iterable[tuple[str, np.ndarray, np.ndarray, np.ndarray]], fitted: int | None = None
) -> ModeShapes:
    """The modes of one bridge whose directions are uncoupled.

    Each system is a direction's name, its ``mass_scaled`` matrix, its masses, and the matrix that takes its degrees of
    freedom to the supports. Rayleigh's damping spans the ``fitted`` longest modes; by default all.
    """
    parts = []
    for direction, scaled, mass, at_supports in systems:
        squares, shapes = natural_modes(scaled, mass)
        names = np.full(len(mass), direction)
        parts.append((periods_of(squares), (at_supports @ shapes).T, mass_ratios(shapes, mass), names))
    order = np.argsort(-np.concatenate([part[0] for part in parts]), kind="stable")
    periods, shapes, ratios, directions = (np.concatenate(each)[order] for each in zip(*parts, strict=True))
    largest = np.take_along_axis(shapes, np.abs(shapes).argmax(axis=1)[:, None], axis=1)
    omega = 2 * np.pi / periods
    damping = viscosities(bridge, omega[None], periods[None, :fitted])[0] / (2 * omega)
    return ModeShapes(periods, shapes / largest, ratios, directions, damping)
