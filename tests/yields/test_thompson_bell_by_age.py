import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl

KG = fl.LengthWeight(a=0.00001, b=3)
GROWTH = fl.Growth(linf=50, k=0.3)


def stock(**options):
    return fl.AgeGroups(
        [1000, 300, 800], f=[0.1, 0.4, 0.4], weights=[0.2, 1, 2], m=0.5, **options
    )


def simulated_catch(f):
    return fl.simulate_lengths(
        GROWTH, m=0.45, f=f, selection=fl.Ogive(20), class_width=1
    )


def test_next_year_follows_the_steps_of_lablache_and_carrara():
    numbers = np.array([1000, 1000 * math.exp(-0.6), 300 * math.exp(-0.9)])
    f = 2 * np.array([0.1, 0.4, 0.4])
    biomass = numbers * (1 - np.exp(-f - 0.5)) / (f + 0.5) * [0.2, 1, 2]
    table = fl.thompson_bell_by_age(stock(), years=1).to_frame([2])
    assert table.loc[2].tolist() == pytest.approx([f @ biomass, biomass.sum()])


def test_plus_group_has_the_closed_form_for_constant_f_and_weight():
    flat = fl.AgeGroups([1000, 0], f=[0.3, 0.3], weights=[2, 2], m=0.2, plus_group=True)
    prediction = fl.thompson_bell_by_age(flat)
    assert prediction.status_quo_yield == pytest.approx(1000 * 2 * 0.3 / 0.5)
    assert prediction.status_quo_biomass == pytest.approx(1000 * 2 / 0.5)


@given(
    factor=st.floats(0, 1000),
    plus_group=st.booleans(),
    per_year=st.sampled_from([1, 4]),
)
def test_short_term_tends_to_the_long_term_and_is_never_negative(
    factor, plus_group, per_year
):
    groups = stock(plus_group=plus_group, per_year=per_year)
    long_term = fl.thompson_bell_by_age(groups).to_frame([factor]).to_numpy()
    much_later = fl.thompson_bell_by_age(groups, years=60).to_frame([factor]).to_numpy()
    assert much_later == pytest.approx(long_term)
    assert (long_term >= 0).all()


@pytest.mark.parametrize("factor", [0.5, 1, 3])
def test_predicts_the_catch_of_a_stock_simulated_at_the_new_effort(factor):
    cohort = fl.cohort_analysis(
        simulated_catch(0.3), GROWTH, m=0.45, terminal_e=0.4, length_weight=KG
    )
    prediction = fl.thompson_bell_by_age(fl.slice_ages(cohort, per_year=12))
    truth = simulated_catch(0.3 * factor)
    assert prediction.to_frame([factor])["yield"].item() == pytest.approx(
        truth.pooled @ KG.weight(truth.midlengths), rel=0.01
    )


def test_bad_input():
    with pytest.raises(fl.InputError, match="years=0"):
        fl.thompson_bell_by_age(stock(), years=0)
    with pytest.raises(fl.InputError, match="factors holds -1"):
        fl.thompson_bell_by_age(stock()).to_frame([-1])
    with pytest.raises(fl.InputError, match="give a fishlib AgeGroups"):
        fl.thompson_bell_by_age([1000, 300])
