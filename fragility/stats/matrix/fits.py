"""Fit each family to the continuous part of the damage at one level, test it by chi-square and K-S, and choose."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, kolmogorov

from fragility.stats.matrix.distributions import FAMILIES, Beta, Distribution, ScaledBeta

LEAST_VALUES = 30
LEAST_SCATTER = 1e-3  # coefficient of variation below which the values count as equal
LEAST_EXPECTED = 5  # values in a class of the chi-square test
STRIDE = 32  # of a first search for the K-S distance
PARAMETERS = 2  # of every family


@dataclass(frozen=True)
class Fit:
    """A fitted distribution and its tests. The bootstrap p-value is NaN unless it was asked for."""

    distribution: Distribution
    log_likelihood: float
    chi2: float
    chi2_dof: int
    chi2_p: float
    ks: float
    ks_p: float
    ks_p_bootstrap: float
    passed: bool


@dataclass(frozen=True)
class Choice:
    """Every fit at a level and the chosen one, or else the reason for counting."""

    fits: tuple[Fit, ...] = ()
    best: Fit | None = None
    reason: str = ""


def choose_fit(values: np.ndarray, significance: float, bootstrap: int, seed: int, end: float = 1.0) -> Choice:
    """The likeliest family that passes both tests on the sorted positive ``values``, which lie below ``end``."""
    if len(values) < LEAST_VALUES:
        return Choice(reason=f"fewer than {LEAST_VALUES} partly damaged samples")
    if values.std() < LEAST_SCATTER * values.mean():
        return Choice(reason="the damage values are all but equal")
    fitted: list[Distribution] = [family.fit(values) for family in FAMILIES if end == 1 or family is not Beta]
    if 1 < end < np.inf:
        fitted.append(ScaledBeta(scale=end).fit(values))
    fits = tuple(_test(values, each, significance, bootstrap, seed) for each in fitted)
    best = max((fit for fit in fits if fit.passed), key=lambda fit: fit.log_likelihood, default=None)
    return Choice(fits, best, "" if best else "no family passed both tests")


def _test(values: np.ndarray, fitted: Distribution, significance: float, bootstrap: int, seed: int) -> Fit:
    chi2, freedom, chi2_p = chi_square_test(values, fitted)
    distance = ks_distance(values, fitted)
    classical = ks_p_value(distance, len(values))
    resampled = np.nan
    if bootstrap:
        # A generator per test keeps a level's result the same whatever other levels the study has.
        resampled = ks_bootstrap_p_value(distance, len(values), fitted, bootstrap, np.random.default_rng(seed))
    passed = chi2_p >= significance and (resampled if bootstrap else classical) >= significance
    likelihood = float(fitted.log_density(values).sum())
    return Fit(fitted, likelihood, chi2, freedom, chi2_p, distance, classical, resampled, passed)


def chi_square_test(values: np.ndarray, fitted: Distribution) -> tuple[float, int, float]:
    """Pearson's statistic, its degrees of freedom and its p-value, for 30 sorted values or more.

    √N classes of equal width are merged to an expected count of 5. Where that leaves no degree of
    freedom, as with few and skewed values, √N classes of equal probability are used.
    """
    count = len(values)
    classes = round(count**0.5)
    edges = np.linspace(values[0], values[-1], classes + 1)[1:-1]
    expected_below = count * fitted.cdf(edges)
    kept = _merged_edges(expected_below, count)
    observed_below, expected_below = np.searchsorted(values, edges[kept], "right"), expected_below[kept]
    if len(kept) <= PARAMETERS:
        shares = np.arange(1, classes) / classes
        observed_below, expected_below = np.searchsorted(fitted.cdf(values), shares, "right"), count * shares
    observed = np.diff(observed_below, prepend=0, append=count)
    expected = np.diff(expected_below, prepend=0, append=count)
    statistic = float(((observed - expected) ** 2 / expected).sum())
    freedom = len(expected) - 1 - PARAMETERS
    return statistic, freedom, float(chdtrc(freedom, statistic))


def ks_distance(values: np.ndarray, fitted: Distribution) -> float:
    """The largest gap between the fitted distribution function and that of the sorted ``values``."""
    count, places = len(values), np.arange(len(values))
    if count > 50 * STRIDE:  # both functions rise, so the gaps at every so many values bound those between
        ends = np.append(places[::STRIDE], count - 1)
        gaps = np.abs(fitted.cdf(values[ends]) - ends / count)
        hopeless = np.maximum(gaps[:-1], gaps[1:]) + (STRIDE + 2) / count < gaps.max()
        places = places[~hopeless.repeat(STRIDE)[:count]]
    gaps = fitted.cdf(values[places]) - places / count
    return float(max(gaps.max(), 1 / count - gaps.min()))


def ks_p_value(distance: float, count: int) -> float:
    """Classical p-value, lenient for fitted parameters.

    Kolmogorov's limit is taken at x + 1/(6√N) + (x − 1)/(4N), with x = D√N, which is within 0.0005
    of the exact distribution from N = 30.
    """
    x = distance * count**0.5
    return float(kolmogorov(x + 1 / (6 * count**0.5) + (x - 1) / (4 * count)))


def ks_bootstrap_p_value(
    distance: float, count: int, fitted: Distribution, resamples: int, generator: np.random.Generator
) -> float:
    """The share of samples drawn from ``fitted`` that lie at least as far from their own fit."""
    as_far = 0
    for _ in range(resamples):
        drawn = np.sort(np.maximum(fitted.draw(generator, count), np.finfo(float).tiny))
        as_far += ks_distance(drawn, fitted.fit(drawn)) >= distance
    return (as_far + 1) / (resamples + 1)


def _merged_edges(expected_below: np.ndarray, count: int) -> list[int]:
    """Which inner class edges remain once every class expects at least 5 values."""
    kept, previous = [], 0.0
    for position, below in enumerate(expected_below):
        if min(below - previous, count - below) >= LEAST_EXPECTED:
            kept.append(position)
            previous = below
    return kept
