"""A fitted fragility curve with its uncertainty, and what a reader must know about a set of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Self

import numpy as np
from scipy.special import ndtr

from fragility.stats.intervals import interval

NOTICEABLE = 1e-3  # the probability by which a worse state's curve may top a milder one's out of sight


@dataclass(frozen=True)
class Options:
    """How curves are fitted. ``paired`` is that of ``probes``, and the others are ``[damage]`` keys."""

    shared_dispersion: bool = False
    modelling_dispersion: float = 0.0
    confidence: float = 0.9
    paired: bool = False


@dataclass(frozen=True, eq=False)
class Fitted:
    """``probit`` maps ln(intensity) to Φ⁻¹(probability), a row per jackknife probe; None if there is no curve.

    ``median`` and ``dispersion`` each hold the estimate, then its lower and upper limit.
    """

    probit: Callable[[np.ndarray], np.ndarray] | None = None
    median: tuple[float, ...] = (np.nan,) * 3
    dispersion: tuple[float, ...] = (np.nan,) * 3
    is_lognormal: bool = False
    note: str = ""
    log_medians: np.ndarray | None = None  # at each probe
    estimate: Callable[[np.ndarray], np.ndarray] | None = None  # the first row of ``probit``, if it can be had alone

    @classmethod
    def lognormal(cls, intercept: np.ndarray, slope: np.ndarray, added: float, note: str = "") -> Self:
        """Φ(intercept + slope · ln intensity) at each probe, with the dispersion ``added`` in quadrature."""
        centre, dispersion = -intercept / slope, np.hypot(1 / slope, added)
        return cls(
            partial(_standardised, centre, dispersion),
            exponential_interval(centre),
            exponential_interval(np.log(dispersion)),
            True,
            note,
            centre,
            partial(_standardised, centre[:1], dispersion[:1]),
        )

    def band(self, intensities: np.ndarray) -> np.ndarray:
        """The probability at each intensity, then its lower and its upper limit."""
        probit = self.probit
        assert probit is not None
        return _probabilities(lambda logs: interval(probit(logs)), intensities)

    def probability(self, intensities: np.ndarray) -> np.ndarray:
        probit = self.estimate or self.probit
        assert probit is not None
        return _probabilities(lambda logs: probit(logs)[:1], intensities)[0]


def _probabilities(probit: Callable[[np.ndarray], np.ndarray], intensities: np.ndarray) -> np.ndarray:
    intensities = np.asarray(intensities, dtype=float)
    found = ndtr(probit(np.log(np.maximum(intensities.ravel(), 1e-300))))
    return np.where(intensities <= 0, 0, found.reshape(len(found), *intensities.shape))


def _standardised(centre: np.ndarray, dispersion: np.ndarray, logs: np.ndarray) -> np.ndarray:
    return (logs - centre[:, None]) / dispersion[:, None]


def exponential_interval(logs: np.ndarray) -> tuple[float, ...]:
    """The interval of a positive quantity, from its logarithm at each probe."""
    with np.errstate(over="ignore"):
        return tuple(np.exp(interval(logs)).tolist())


def state_notes(names: Sequence[str], curves: Sequence[Fitted]) -> list[str]:
    """Each curve's own note, once for all the states that share it."""
    shared: dict[tuple[bool, str], list[str]] = {}
    for name, curve in zip(names, curves, strict=True):
        if curve.note:
            shared.setdefault((curve.probit is None, curve.note), []).append(name)
    return [
        f"{'No curve for' if missing else 'Curve of'} {', '.join(states)}: {note}."
        for (missing, note), states in shared.items()
    ]


def crossing_notes(names: Sequence[str], curves: Sequence[Fitted], shown: tuple[float, float], unit: str) -> list[str]:
    """Neighbouring lognormal curves that cross within the intensities ``shown``, or noticeably beyond them."""
    found = []
    lognormal = [(name, curve) for name, curve in zip(names, curves, strict=True) if curve.is_lognormal]
    for (mild_name, mild), (worse_name, worse) in pairwise(lognormal):
        m1, m2 = np.log([mild.median[0], worse.median[0]])
        b1, b2 = mild.dispersion[0], worse.dispersion[0]
        if np.isclose(b1, b2, rtol=1e-9):
            continue
        place = np.exp(np.clip((m1 * b2 - m2 * b1) / (b2 - b1), -100, 100))
        grid = np.exp(np.clip(np.outer([b1, b2], np.linspace(-5, 5, 201)) + np.array([[m1], [m2]]), -100, 100))
        excess = max(0, (worse.probability(grid) - mild.probability(grid)).max())
        if shown[0] <= place <= shown[1] or excess > NOTICEABLE:
            size = f"by up to {excess:.2g}" if excess > NOTICEABLE else f"by less than {NOTICEABLE:g}"
            found.append(f"{mild_name} and {worse_name} at {place:.3g} {unit} ({size})")
    return [f"Curves cross: {'; '.join(found)}. Set shared_dispersion to prevent it."] if found else []
