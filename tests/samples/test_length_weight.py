import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl

CM = np.array([30.0, 42, 55, 68, 80])
KG = np.array([0.63, 1.70, 3.40, 6.35, 9.60])


@given(a=st.floats(1e-6, 1), b=st.floats(2.51, 3.49))
def test_fish_on_a_curve_give_that_curve(a, b):
    fit = fl.fit_length_weight(CM, a * CM**b)
    assert (fit.a, fit.b) == pytest.approx((a, b))
    assert fit.length_weight.weight(50) == pytest.approx(a * 50**b)


def test_agrees_with_statsmodels():
    from statsmodels.regression.linear_model import OLS

    other = OLS(np.log(KG), np.column_stack([np.ones(5), np.log(CM)])).fit()
    fit = fl.fit_length_weight(CM, KG)
    assert fit.interval("a") == pytest.approx(np.exp(other.conf_int()[0]))
    assert fit.interval("b") == pytest.approx(other.conf_int()[1])
    assert fit.log_sd == pytest.approx(other.scale**0.5)


def test_fixed_power_gives_the_geometric_mean_condition():
    fit = fl.fit_length_weight([10, 10, 10], [1, 2, 4], b=3)
    assert (fit.a, fit.b, fit.line) == (pytest.approx(0.002), 3, None)
    margin = 2 ** (4.302653 / 3**0.5)  # Student's t on 2 degrees of freedom.
    assert fit.interval("a") == pytest.approx((0.002 / margin, 0.002 * margin))


def test_intervals_hold_the_truth_as_often_as_they_say():
    rng = np.random.default_rng(1)
    held = []
    for _ in range(300):
        length = rng.uniform(25, 90, 30)
        weight = 5e-5 * length**2.9 * rng.lognormal(0, 0.1, 30)
        low, high = fl.fit_length_weight(length, weight).interval("b")
        held.append(low < 2.9 < high)
    assert np.mean(held) == pytest.approx(0.95, abs=0.04)


def test_units_change_only_the_factor():
    cm_kg = fl.fit_length_weight(CM, KG)
    mm_g = fl.fit_length_weight(10 * CM, 1000 * KG)
    assert mm_g.b == pytest.approx(cm_kg.b)
    assert mm_g.a == pytest.approx(cm_kg.a * 1000 / 10**cm_kg.b)


@pytest.mark.parametrize("b", [2.49, 3.51])
def test_a_power_just_outside_the_usual_range_is_doubted(b):
    with pytest.warns(fl.DoubtfulEstimateWarning, match=f"b = {b}, but most fish"):
        fl.fit_length_weight(CM, CM**b)


def test_swapped_lists_are_doubted():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="length is given first"):
        fl.fit_length_weight(KG, CM)


@pytest.mark.parametrize(
    ("length", "weight", "options", "message"),
    [
        (CM, [0, 1, 2, 3, 4], {}, "weight holds 0"),
        ([30, np.nan, 50], [1, 2, 3], {}, "length holds nan"),
        (CM, KG[:4], {}, "same number"),
        (CM[:2], KG[:2], {}, "at least 3 fish"),
        ([30, 30, 30], [1, 2, 3], {}, "b=3"),
        (CM, KG[::-1], {}, "does not rise"),
        (CM, KG, {"b": -3}, "b=-3"),
    ],
)
def test_bad_input_is_refused(length, weight, options, message):
    with pytest.raises(fl.InputError, match=message):
        fl.fit_length_weight(length, weight, **options)
