import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl

GROWTH, KG = fl.Growth(linf=50, k=0.5), fl.LengthWeight(a=0.00001, b=3)
M, F, RECRUITS = 0.75, 1.5, 1e6
SELECTION, MATURITY = fl.Ogive(20, 22), fl.Ogive(28, 30)


def analysed(selection=SELECTION, *, width=0.5, classes=None, length_weight=KG):
    lf = fl.simulate_lengths(GROWTH, m=M, f=F, selection=selection, class_width=width)
    if classes:
        counts = np.append(lf.pooled[: classes - 1], lf.pooled[classes - 1 :].sum())
        lf = fl.LengthFrequency(lf.midlengths[:classes], counts, plus_group=True)
    options = {"method": "vpa", "length_weight": length_weight}
    return fl.cohort_analysis(lf, GROWTH, m=M, terminal_e=F / (F + M), **options)


COHORT = analysed()


@pytest.mark.parametrize("classes", [None, 64], ids=["all classes", "plus group"])
def test_it_agrees_with_beverton_and_holt_on_a_simulated_stock(classes):
    prediction = fl.thompson_bell_by_length(
        analysed(classes=classes), maturity=MATURITY
    )
    stock = {"m": M, "selection": SELECTION, "length_weight": KG}
    ypr = fl.yield_per_recruit(GROWTH, **stock)
    spr = fl.spawning_potential_ratio(GROWTH, f=F, maturity=MATURITY, **stock)
    table = prediction.to_frame(per_recruit=True)
    np.testing.assert_allclose(
        table["yield"], ypr.yield_at(f=F * table.index), rtol=0.005
    )
    assert prediction.msy_factor == pytest.approx(ypr.f_max / F, rel=0.01)
    assert prediction.msy == pytest.approx(RECRUITS * ypr.yield_at(f=ypr.f_max), 0.005)
    assert [prediction.spr, table.loc[1, "spr"]] == pytest.approx([spr] * 2, rel=0.01)


def test_the_present_effort_gives_back_the_catch_at_its_mean_weights():
    cohort = analysed(width=5)
    weights = KG.mean_weight(cohort.edges[:-1], cohort.edges[1:])
    today = fl.thompson_bell_by_length(cohort).to_frame([1]).loc[1]
    assert today["yield"] == pytest.approx(cohort.catch @ weights)
    assert today["biomass"] == pytest.approx(cohort.mean_numbers @ weights)


def test_unfished_biomass_counts_fish_up_to_linf():
    k = GROWTH.k
    integral = 1 / M - 3 / (M + k) + 3 / (M + 2 * k) - 1 / (M + 3 * k)
    table = fl.thompson_bell_by_length(analysed(classes=64)).to_frame([0])
    expected = RECRUITS * KG.weight(50) * integral
    assert table.loc[0, "biomass"] == pytest.approx(expected, rel=0.005)


@given(factor=st.floats(0, 1e4))
def test_nothing_goes_negative_and_biomass_falls_with_effort(factor):
    prediction = fl.thompson_bell_by_length(COHORT, maturity=MATURITY, price=2)
    table = prediction.to_frame([factor, 1.1 * factor + 0.1])
    assert (table >= 0).all(axis=None)
    assert table["biomass"].is_monotonic_decreasing
    assert (table["ssb"] <= table["biomass"]).all()
    assert (table["yield"] <= prediction.msy * (1 + 1e-9)).all()


def test_prices_move_the_economic_maximum():
    def predict(price):
        return fl.thompson_bell_by_length(COHORT, price=price)

    flat = predict(3)
    assert flat.mey == pytest.approx(3 * flat.msy)
    assert flat.mey_factor == pytest.approx(flat.msy_factor, abs=1e-4)
    assert predict(COHORT.midlengths).mey_factor < flat.msy_factor
    assert predict(1 / np.sqrt(COHORT.midlengths)).mey_factor > flat.msy_factor


def test_at_the_mey_one_more_unit_of_effort_just_pays_its_cost():
    prediction = fl.thompson_bell_by_length(COHORT, price=2, cost=50_000)
    value = prediction.to_frame(prediction.mey_factor + np.array([-1e-3, 1e-3]))[
        "value"
    ]
    assert np.diff(value)[0] / 2e-3 == pytest.approx(50_000, rel=1e-3)


def test_a_fishery_that_never_pays_has_its_mey_at_no_effort():
    prediction = fl.thompson_bell_by_length(COHORT, price=2, cost=1e9)
    assert (prediction.mey, prediction.mey_factor) == (0, 0)


def test_a_yield_that_rises_without_end_has_no_msy():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="still rises"):
        prediction = fl.thompson_bell_by_length(analysed(fl.Ogive(40)))
    assert (prediction.msy, prediction.msy_factor) == (None, math.inf)


@pytest.mark.parametrize(
    ("cohort", "options", "message"),
    [
        (GROWTH, {}, "cohort is a Growth"),
        (analysed(length_weight=None), {}, "length_weight=None"),
        (COHORT, {"price": [1, 2]}, "price has 2 values for 100"),
        (COHORT, {"price": -1}, "price holds -1"),
        (COHORT, {"cost": 5}, "give price too"),
        (COHORT, {"maturity": fl.Ogive(280)}, "maturity has l50=280"),
    ],
)
def test_bad_input_is_named(cohort, options, message):
    with pytest.raises(fl.InputError, match=message):
        fl.thompson_bell_by_length(cohort, **options)
