"""Seeded simulations: 95% intervals hold the true value about 95% of the time."""

import math

import numpy as np
import pytest

from core.effects import cohens_w, cramers_v, share_intervals, two_by_two

pytestmark = pytest.mark.slow
DRAWS = 1000


def samples(shares, n):
    counts = np.random.default_rng(0).multinomial(n, np.ravel(shares), DRAWS)
    return counts.reshape(DRAWS, *np.shape(shares))


def assert_covers(intervals, truth, most=0.98):
    held = [np.all((found.low <= truth) & (truth <= found.high)) for found in intervals]
    assert 0.92 <= np.mean(held) <= most


def true_w(shares, expected):
    return math.sqrt(((np.array(shares) - expected) ** 2 / expected).sum())


def independent(shares):
    return np.outer(np.sum(shares, axis=1), np.sum(shares, axis=0))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shares", "n"),
    [
        ([[0.2, 0.3], [0.35, 0.15]], 100),
        ([[0.15, 0.1, 0.08], [0.1, 0.15, 0.08], [0.09, 0.1, 0.15]], 300),
        ([[0.1, 0.15, 0.1, 0.1], [0.15, 0.1, 0.15, 0.15]], 10**9),
    ],
)
def test_v(shares, n):
    truth = true_w(shares, independent(shares)) / math.sqrt(min(np.shape(shares)) - 1)
    assert_covers(map(cramers_v, samples(shares, n)), truth)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shares", "expected"),
    [
        ([0.2, 0.3, 0.5], [1 / 3] * 3),
        ([0.12] * 5 + [0.4], [1 / 6] * 6),
        ([0.5, 0.5], [0.9, 0.1]),
    ],
)
def test_w(shares, expected):
    intervals = (cohens_w(counts, expected) for counts in samples(shares, 300))
    assert_covers(intervals, true_w(shares, expected))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shares", "n"),
    [
        ([[0.25, 0.25], [0.1, 0.4]], 30),
        ([[0.025, 0.475], [0.1, 0.4]], 100),
        ([[0.6, 0.07], [0.2, 0.13]], 60),
        ([[0.03, 0.02], [0.02, 0.93]], 1000),
    ],
)
def test_two_by_two(shares, n):
    (a, b), (c, d) = shares
    results = [two_by_two(table) for table in samples(shares, n)]
    assert_covers(
        (r.phi for r in results), true_w(shares, independent(shares)) * np.sign(a * d - b * c)
    )
    assert_covers((r.odds_ratio for r in results), a * d / (b * c), most=0.985)
    assert_covers((r.risk_ratio for r in results), a / (a + b) / (c / (c + d)))
    assert_covers((r.risk_difference for r in results), a / (a + b) - c / (c + d))


@pytest.mark.slow
@pytest.mark.parametrize(("shares", "n"), [([0.1, 0.2, 0.3, 0.4], 500), ([0.04] * 25, 200)])
def test_shares_hold_all_at_once(shares, n):
    assert_covers(map(share_intervals, samples(shares, n)), np.array(shares), most=0.99)
