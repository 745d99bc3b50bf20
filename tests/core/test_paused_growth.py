import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import cumulative_trapezoid

import fishlib as fl

AGES = np.linspace(0.5, 6, 56)


def test_no_pause_is_somers_curve_with_c_of_1():
    paused = fl.PausedGrowth(50, 0.5, t0=-0.2, ts=0.3, pause=0)
    somers = fl.Growth(50, 0.5, t0=-0.2, c=1, ts=0.3)
    assert paused.length(AGES) == pytest.approx(somers.length(AGES))


def test_lengths_match_the_integral_of_the_growth_rate():
    t = np.linspace(0.1, 4, 39_001)
    from_peak = (t - 0.2 + 0.5) % 1 - 0.5
    k_prime = 0.5 / 0.7
    rate = k_prime * (1 + np.cos(2 * np.pi * from_peak / 0.7)) * (abs(from_peak) < 0.35)
    expected = 50 * (1 - np.exp(-cumulative_trapezoid(rate, t, initial=0)))
    growth = fl.PausedGrowth(50, 0.5, t0=0.1, ts=0.2, pause=0.3)
    assert growth.length(t) == pytest.approx(expected, abs=1e-5)


@given(t0=st.floats(-1, 1), ts=st.floats(-1, 1), pause=st.floats(0, 0.95))
def test_whole_years_match_the_plain_curve_and_age_undoes_length(t0, ts, pause):
    growth = fl.PausedGrowth(50, 0.5, t0=t0, ts=ts, pause=pause)
    years = t0 + np.arange(5)
    plain = fl.Growth(50, 0.5, t0).length(years)
    assert growth.length(years) == pytest.approx(plain, abs=1e-9)
    lengths = np.linspace(1, 49, 25)
    assert growth.length(growth.age(lengths)) == pytest.approx(lengths)


def test_a_pause_of_a_whole_year_is_refused():
    with pytest.raises(fl.InputError, match="pause=1 cannot"):
        fl.PausedGrowth(50, 0.5, pause=1)
