import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl
from fishlib import book

METHODS = [fl.leslie, fl.delury]
EFFORT = np.array([30, 45, 20, 50, 35, 40, 25, 45, 30, 40.0])


def catches(initial, q):
    return -np.diff(initial * np.exp(-q * np.append(0, EFFORT.cumsum())))


def test_leslie_matches_grandcourt_2003():
    days = book.Paper("grandcourt").table("table2")[1:]
    fit = fl.leslie(days.catch, days.effort)
    assert fit.initial == pytest.approx(72_582, abs=1)
    assert fit.line.intercept_se == pytest.approx(4.538, abs=0.001)


@pytest.mark.parametrize("method", METHODS)
@given(st.floats(1e2, 1e7), st.floats(0.0005, 0.004))
def test_a_closed_stock_is_recovered(method, initial, q):
    fit = method(catches(initial, q), EFFORT)
    assert (fit.initial, fit.q) == pytest.approx((initial, q), rel=0.005)
    assert fit.remaining[-1] == pytest.approx(initial * np.exp(-q * 360), rel=0.02)


@pytest.mark.parametrize("method", METHODS)
def test_catch_before_the_first_period_stays_in_the_stock(method):
    catch = catches(5000, 0.003)
    fit = method(catch[2:], EFFORT[2:], earlier_catch=catch[:2].sum())
    assert fit.initial == pytest.approx(5000, rel=0.005)
    assert fit.share_removed == pytest.approx(catch.sum() / 5000, rel=0.005)


@pytest.mark.parametrize("method", METHODS)
def test_95_percent_intervals_hold_the_truth_about_that_often(method):
    rng = np.random.default_rng(1)
    held = []
    for _ in range(300):
        left, catch = 5000, []
        for effort in EFFORT:
            catch.append(rng.binomial(left, 1 - np.exp(-0.003 * effort)))
            left -= catch[-1]
        low, high = method(catch, EFFORT).interval("initial")
        held.append(low < 5000 < high)
    assert 0.9 < np.mean(held) < 0.99


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("catch", [[10, 12, 15, 19], [7, 7, 7, 7]])
def test_no_decline_is_refused(method, catch):
    with pytest.raises(fl.InputError, match="no decline"):
        method(catch, [3, 3, 3, 3])


@pytest.mark.parametrize("method", METHODS)
def test_a_weak_decline_warns_and_has_no_negative_limit(method):
    with pytest.warns(fl.DoubtfulEstimateWarning, match="too weak") as caught:
        fit = method([90, 95, 60, 85, 70], [10] * 5)
    assert fit.interval("initial") == (400, np.inf)
    assert caught[0].filename == __file__


def test_an_estimate_below_the_catch_warns():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="smaller than the catch"):
        fl.leslie([500, 100, 20, 30, 30, 30], [5, 5, 10, 10, 10, 10])


@pytest.mark.parametrize("method", METHODS)
def test_the_bootstrap_is_seeded_and_surrounds_the_estimate(method):
    noise = np.random.default_rng(2).lognormal(0, 0.08, len(EFFORT))
    fit = method(catches(5000, 0.003) * noise, EFFORT, earlier_catch=2000)
    first, second = fit.bootstrap(2000, rng=1), fit.bootstrap(2000, rng=1)
    assert np.array_equal(first.draws, second.draws)
    assert first.interval("initial") == pytest.approx(fit.interval("initial"), rel=0.08)


def test_resamples_without_a_decline_are_counted():
    draws = fl.leslie([300, 201, 140], [10, 10, 10]).bootstrap(9000, rng=1)
    assert draws.failed == pytest.approx(1000, rel=0.1)  # one point thrice: 3 in 27
    assert draws.interval("initial")[1] == np.inf


@pytest.mark.parametrize(
    ("method", "catch", "effort", "cause"),
    [
        (fl.leslie, [9, 5], [1, 1], "at least 3"),
        (fl.leslie, [9, 5, 2], [1, 0, 1], "effort holds 0"),
        (fl.leslie, [9, -5, 2], [1, 1, 1], "catch holds -5"),
        (fl.leslie, [0, 0, 0], [1, 1, 1], "0 in every period"),
        (fl.delury, [9, 0, 2], [1, 1, 1], "0 in period 2"),
    ],
)
def test_bad_records_are_refused_with_the_cause(method, catch, effort, cause):
    with pytest.raises(fl.InputError, match=cause):
        method(catch, effort)


def test_the_lower_limit_is_not_below_the_catch():
    catch = [100, 60, 25, 20, 6]
    low, high = fl.delury(catch, effort=[1] * 5).interval("initial")
    assert low == sum(catch) < high


@pytest.mark.parametrize("rng", ["one", -1, 1.5])
def test_a_bad_seed_is_named(rng):
    with pytest.raises(fl.InputError, match=r"^rng="):
        fl.leslie(catches(5000, 0.003), EFFORT).bootstrap(10, rng=rng)
