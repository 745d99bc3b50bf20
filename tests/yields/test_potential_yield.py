import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl


def test_gulland_is_the_top_of_a_logistic_curve_with_r_twice_m():
    m, unfished = 0.4, 1000
    surplus = [2 * m * b * (1 - b / unfished) for b in range(unfished)]
    found = fl.potential_yield(unfished, method="gulland", m=m)
    assert found == pytest.approx(max(surplus))


def test_kirkwood_gives_mrag_section_6_3_1():
    assert fl.potential_yield(1, method="kirkwood", m=0.5) == pytest.approx(0.15)


def test_pauly_is_a_quarter_of_blueweiss_rate_of_increase():
    rate = 9.13 * 2000**-0.26
    found = fl.potential_yield(100, method="pauly", mean_weight_g=2000)
    assert found == pytest.approx(rate * 100 / 4, rel=0.01)


@given(st.floats(0.01, 1e9), st.floats(0.05, 1.5))
def test_the_unit_of_biomass_carries_through(biomass, m):
    tonnes = fl.potential_yield(biomass, method="gulland", m=m)
    kilograms = fl.potential_yield(1000 * biomass, method="gulland", m=m)
    assert kilograms == pytest.approx(1000 * tonnes)


def test_a_weight_in_kilograms_is_doubted():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="unit of mean_weight_g"):
        fl.potential_yield(100, method="pauly", mean_weight_g=3)


@pytest.mark.parametrize(
    ("biomass", "options", "message"),
    [
        (0, {"method": "gulland", "m": 0.5}, "biomass=0"),
        (1, {"method": "fox", "m": 0.5}, "method='fox'"),
        (1, {"method": "gulland"}, "m=None"),
        (1, {"method": "gulland", "m": -1}, "m=-1"),
        (1, {"method": "pauly", "m": 0.5}, "mean_weight_g=None"),
        (1, {"method": "pauly", "m": 0.5, "mean_weight_g": 900}, "leave it out"),
    ],
)
def test_bad_input_is_named(biomass, options, message):
    with pytest.raises(fl.InputError, match=message):
        fl.potential_yield(biomass, **options)
