import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl

EFFORT = np.array([20, 30, 40, 40, 0, 0, 20, 30, 50, 50, 30, 20.0])


def quarterly_catch(m, q=0.004, unfished=1000):
    """The exact solution of dB/dt = M B0 − (M + F) B."""
    stock, catch = unfished, []
    for fishing in q * EFFORT:
        z = m / 4 + fishing
        steady = m / 4 * unfished / z
        catch.append(fishing * (steady + (stock - steady) * -np.expm1(-z) / z))
        stock = steady + (stock - steady) * np.exp(-z)
    return np.array(catch), stock


@given(m=st.floats(0.05, 1))
def test_a_stock_in_continuous_time_is_recovered(m):
    catch, last = quarterly_catch(m)
    fit = fl.allen(catch, EFFORT, m=m, period=0.25)
    assert (fit.initial, fit.q) == pytest.approx((1000, 0.004), rel=0.015)
    assert fit.remaining[-1] == pytest.approx(last, rel=0.02)
    assert fit.recruitment == pytest.approx(1000 * m, rel=0.015)
    assert fit.fitted[EFFORT > 0] == pytest.approx(fit.rates[EFFORT > 0], rel=0.01)


def test_without_natural_mortality_it_is_leslie():
    catch, effort = [420, 385, 240, 230, 130], [40, 45, 35, 42, 30]
    ours, closed = fl.allen(catch, effort, m=0), fl.leslie(catch, effort)
    assert ours.remaining == pytest.approx(closed.remaining)
    for name in ("initial", "q"):
        assert ours.interval(name) == pytest.approx(closed.interval(name))


def test_a_catch_with_unknown_effort_still_counts():
    catch, _ = quarterly_catch(0.4)
    fit = fl.allen(catch, [0, 0, *EFFORT[2:]], m=0.4, period=0.25)
    assert fit.initial == pytest.approx(1000, rel=0.01)


@pytest.mark.parametrize("catch", [[10, 11, 12, 13], [10, 10, 10, 10]])
def test_no_decline_gives_no_estimate(catch):
    with pytest.raises(fl.InputError, match="does not fall"):
        fl.allen(catch, [1] * 4, m=0.3)


def test_a_weak_decline_warns_and_has_no_negative_limit():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="too weak"):
        fit = fl.allen([10, 12, 8, 11, 9], [1] * 5, m=0.3)
    low, high = fit.interval("initial")
    assert 0 < low < fit.initial < high == np.inf


def test_a_stock_too_small_for_its_catch_warns():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="could not have given"):
        fl.allen([100, 80, 60, 500], [10, 10, 10, 0], m=0)


def test_bad_input_is_named():
    with pytest.raises(fl.InputError, match="effort has 2 periods"):
        fl.allen([3, 2, 1], [1, 1, 0], m=0.3)
    with pytest.raises(fl.InputError, match="m=-1"):
        fl.allen([3, 2, 1], [1, 1, 1], m=-1)
