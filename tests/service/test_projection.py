"""The day on which wear reaches its limit, on simulated logs whose true day is known."""

import datetime
import math

import numpy as np
import pytest
from scipy import stats

from shaftline.core.service.projection import projection

START = datetime.date(2015, 1, 1)
LOGS = 4000


def dated(days):
    return [START + datetime.timedelta(days=int(day)) for day in days]


def coverage(simulate, confidence_pct, logs=LOGS):
    """The share of seeded logs whose interval holds the true day."""
    rng, held = np.random.default_rng(1), 0
    for _ in range(logs):
        days, wear, limit, true_day = simulate(rng)
        found = projection(dated(days), wear, limit, confidence_pct)
        (true,) = dated([round(true_day)])
        held += (found.earliest or datetime.date.max) <= true <= (found.latest or datetime.date.max)
    return held / logs


def steady(count, scatter, step=1e-6):
    def simulate(rng):
        days = np.sort(rng.choice(2500, count, replace=False))
        rate, first = rng.uniform(0.03, 0.2) / 365, rng.uniform(0, 0.1)
        wear = first + rate * days + rng.normal(0, scatter, count)
        return days, np.round(wear / step) * step, 1.5, (1.5 - first) / rate

    return simulate


def bent(rng, early, late, knee):
    """Read each quarter for six years, with the rate changing once."""
    days = np.arange(24) * 91
    wear = (early * np.minimum(days, knee) + late * np.maximum(days - knee, 0)) / 365
    true_day = knee + (1.5 - early * knee / 365) / late * 365
    return days, wear + rng.normal(0, 0.02, 24), 1.5, true_day


@pytest.mark.parametrize(
    ("simulate", "confidence_pct"),
    [
        (steady(4, 0.02), 90),
        (steady(8, 0.1), 90),
        pytest.param(steady(30, 0.05), 90, marks=pytest.mark.slow),
        pytest.param(steady(12, 0.03), 68, marks=pytest.mark.slow),
        pytest.param(steady(12, 0.03), 99, marks=pytest.mark.slow),
        (steady(12, 0.05, step=0.05), 90),
    ],
    ids=["few", "noisy", "many", "68 %", "99 %", "coarse gauge"],
)
def test_the_interval_has_the_coverage_that_it_claims(simulate, confidence_pct):
    claimed = confidence_pct / 100
    error = math.sqrt(claimed * (1 - claimed) / LOGS)
    assert coverage(simulate, confidence_pct) == pytest.approx(claimed, abs=3 * error)


@pytest.mark.parametrize(
    ("early", "late", "knee"), [(0.6, 0.08, 200), (0.05, 0.2, 1200)], ids=["running-in", "faster"]
)
def test_a_changed_rate_is_followed(early, late, knee):
    assert coverage(lambda rng: bent(rng, early, late, knee), 90, logs=400) > 0.855  # three errors


def test_the_ends_lie_where_scipys_confidence_band_meets_the_limit():
    days, wear = np.array([0, 300, 700, 1000, 1500]), [0.013, 0.094, 0.171, 0.302, 0.398]
    found, fit = projection(dated(days), wear, 1.0, 95), stats.linregress(days, wear)
    assert found.rate_mm_year == pytest.approx(fit.slope * 365.25)
    assert (found.expected - START).days == round((1 - fit.intercept) / fit.slope)
    for date, side in ((found.earliest, 1), (found.latest, -1)):
        shifted = stats.linregress(days - (date - START).days, wear)
        edge = shifted.intercept + side * stats.t.ppf(0.975, 3) * shifted.intercept_stderr
        assert edge == pytest.approx(1.0, abs=fit.slope)


def test_too_few_days_give_no_projection():
    assert projection(dated([0, 100, 200, 200]), [0, 0.1, 0.2, 0.21], 1, 90) is None


@pytest.mark.parametrize("wear", [[0.2, 0.2, 0.2, 0.2], [0.25, 0.2, 0.25, 0.2]])
def test_wear_that_cannot_be_seen_has_only_an_earliest_day(wear):
    found = projection(dated([0, 365, 730, 1095]), wear, 1, 90)
    assert (found.expected, found.latest) == (None, None)
    assert datetime.date(2020, 1, 1) < found.earliest < datetime.date(2060, 1, 1)


def test_readings_that_line_up_still_give_an_interval():
    found = projection(dated([0, 365, 730, 1095]), [0, 0.1, 0.2, 0.3], 1, 90)
    assert found.expected == dated([3650])[0]
    assert (found.latest - found.earliest).days > 365
