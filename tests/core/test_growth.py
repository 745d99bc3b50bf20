import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import fishlib as fl

curves = st.builds(
    fl.Growth,
    linf=st.floats(5, 300),
    k=st.floats(0.05, 3),
    t0=st.floats(-1, 1),
    c=st.floats(0, 1),
    ts=st.floats(0, 1),
)


def test_half_of_linf_is_reached_after_ln2_over_k():
    assert fl.Growth(80, 0.4, t0=-0.5).age(40) == pytest.approx(np.log(2) / 0.4 - 0.5)


def test_seasonal_length_is_the_integral_of_a_seasonal_growth_rate():
    growth = fl.Growth(80, 0.5, t0=0.2, c=0.8, ts=0.3)
    exponent = quad(lambda t: 0.5 * (1 + 0.8 * np.cos(2 * np.pi * (t - 0.3))), 0.2, 2.6)
    assert growth.length(2.6) == pytest.approx(80 * (1 - np.exp(-exponent[0])))


@given(curves, st.floats(0.001, 0.999))
def test_age_undoes_length(growth, share):
    length = share * growth.linf
    assert growth.length(growth.age(length)) == pytest.approx(length, rel=1e-8)


@given(curves)
def test_fish_never_shrink(growth):
    assert np.diff(growth.length(np.linspace(1, 4, 200))).min() >= -1e-9


def test_phi_prime_is_the_logarithm_of_k_times_linf_squared():
    assert fl.Growth(linf=100, k=0.1).phi_prime == pytest.approx(3)


def test_a_length_beyond_linf_has_no_age():
    with pytest.raises(fl.InputError, match=r"length=96 .* linf=96"):
        fl.Growth(96, 0.23).age([50, 96])


@pytest.mark.parametrize(
    ("name", "value"),
    [("linf", 0), ("k", -1), ("k", "0.2"), ("k", np.nan), ("c", 1.5), ("t0", None)],
)
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(fl.InputError, match=f"^{name}="):
        fl.Growth(**{"linf": 96, "k": 0.23, name: value})
