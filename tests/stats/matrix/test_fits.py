import numpy as np
import pytest
from scipy import stats

from fragility.stats.matrix.distributions import Gamma
from fragility.stats.matrix.fits import chi_square_test, ks_bootstrap_p_value, ks_distance, ks_p_value

TRUE = Gamma(3, 0.03)


@pytest.mark.parametrize("count", [30, 100, 500, 5000])
def test_ks_p_value_is_near_the_exact_one(count):
    for distance in np.linspace(0.2, 2.5, 24) / count**0.5:
        assert ks_p_value(distance, count) == pytest.approx(stats.kstwo.sf(distance, count), abs=5e-4)


@pytest.mark.parametrize("scale", [0.02, 0.04])
@pytest.mark.parametrize("count", [200, 20_001])
def test_ks_distance_is_scipys(scale, count):
    values = np.sort(TRUE.draw(np.random.default_rng(0), count))
    expected = stats.kstest(values, stats.gamma(3, scale=scale).cdf).statistic
    assert ks_distance(values, Gamma(3, scale)) == pytest.approx(expected)


def test_chi_square_merges_classes_that_expect_under_five():
    values = np.linspace(0.05, 0.95, 100)  # ten classes of ten values; the last three are merged
    twin = stats.gamma(3, scale=0.13)
    expected = 100 * np.diff([0, *twin.cdf(0.05 + 0.09 * np.arange(1, 8)), 1])
    assert 100 * np.diff(twin.cdf([0.68, 0.77])) < 5 > 100 * twin.sf(0.86)
    statistic, p_value = stats.chisquare([10] * 7 + [30], expected, ddof=2)
    assert chi_square_test(values, Gamma(3, 0.13)) == pytest.approx((statistic, 5, p_value))


def test_few_skewed_values_get_classes_of_equal_probability():
    values = stats.gamma(0.4, scale=0.1).ppf((np.arange(30) + 0.5) / 30)
    assert chi_square_test(values, Gamma(0.4, 0.1)) == pytest.approx((0, 2, 1))


def test_bootstrap_rejects_a_true_family_at_the_stated_rate_and_the_classical_test_does_not():
    generator = np.random.default_rng(0)
    p_values = []
    for _ in range(200):
        values = np.sort(TRUE.draw(generator, 100))
        fitted = Gamma.fit(values)
        distance = ks_distance(values, fitted)
        p_values.append([ks_bootstrap_p_value(distance, 100, fitted, 19, generator), ks_p_value(distance, 100)])
    resampled, classical = (np.array(p_values) <= 0.2).mean(axis=0)
    assert resampled == pytest.approx(0.2, abs=0.085)  # three standard errors
    assert classical < 0.05
