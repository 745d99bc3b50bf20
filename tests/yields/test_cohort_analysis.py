import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl
from fishlib import book

SEBAE = fl.Growth(linf=96, k=0.23)
KG = fl.LengthWeight(a=0.0000198, b=3)
GROWTH = fl.Growth(linf=50, k=0.5)
CATCHES = st.lists(st.integers(0, 10**6), min_size=2, max_size=12).filter(any)


def analyse(catch, growth=SEBAE, plus_group=False, **options):
    midlengths = 27 + 5 * np.arange(len(catch))
    lf = fl.LengthFrequency(midlengths, catch, plus_group=plus_group)
    return fl.cohort_analysis(lf, growth, **{"m": 0.48, "terminal_e": 0.4, **options})


def test_lablache_and_carrara_table_6():
    table = book.Paper("lablache").table("table6")
    lf = fl.LengthFrequency(table.lower + 2.5, table.catch)
    cohort = fl.cohort_analysis(lf, SEBAE, m=0.48, terminal_e=0.4)
    assert cohort.numbers == pytest.approx(table.numbers, abs=100)
    assert cohort.f == pytest.approx(table.f, abs=0.001)
    assert cohort.z == pytest.approx(table.z, abs=0.001)


def test_tropfishr_hake(peer_cases):
    cases = json.loads((peer_cases / "expected.json").read_text(encoding="utf-8"))
    expected, hake = cases["jones_cohort_analysis_hake"], cases["parameters"]["hake"]
    table = pd.read_csv(peer_cases / "hake.csv")
    cohort = fl.cohort_analysis(
        fl.LengthFrequency(table.length, 1000 * table.catch, plus_group=True),
        fl.Growth(hake["Linf"], hake["K"]),
        m=hake["M"],
        terminal_e=0.5,
        length_weight=fl.LengthWeight(hake["a"], hake["b"]),
    )
    for key, ours in {
        "FM_calc": cohort.f,
        "Z": cohort.z,
        "survivors_L1": cohort.numbers,
        "annualMeanNr": cohort.mean_numbers,
        "meanBodyWeight": cohort.weights,
        "meanBiomassTon": cohort.biomass / 1000,
        "yieldTon": cohort.catch * cohort.weights / 1000,
    }.items():
        assert ours == pytest.approx(expected[key], rel=1e-9), key


# Jones' approximation worsens as classes widen. The catch equation does not.
@pytest.mark.parametrize(
    ("method", "width", "error"),
    [("vpa", 1, 0.001), ("vpa", 5, 0.001), ("jones", 1, 0.03), ("jones", 5, 0.1)],
)
def test_recovers_a_simulated_stock(method, error, width):
    lf = fl.simulate_lengths(
        GROWTH, m=0.8, f=0.6, selection=fl.Ogive(20), class_width=width, recruits=1e6
    )
    cohort = fl.cohort_analysis(
        lf, GROWTH, m=0.8, terminal_e=0.6 / 1.4, method=method, length_weight=KG
    )
    age = np.linspace(0, 40, 40001)
    alive = 1e6 * np.exp(-0.8 * age - 0.6 * np.maximum(age - GROWTH.age(20), 0))
    assert cohort.recruits == pytest.approx(1e6, rel=error)
    assert cohort.mean_f(lengths=(20, 50)) == pytest.approx(0.6, rel=error)
    assert cohort.mean_f(lengths=(0, 20)) == 0
    # The standing stock is the area under the survivors, whatever the class width.
    assert cohort.total_numbers == pytest.approx(alive.sum() / 1000, rel=error)
    biomass = alive @ KG.weight(GROWTH.length(age)) / 1000
    assert cohort.total_biomass == pytest.approx(biomass, rel=0.03 + error)


@given(catch=CATCHES, m=st.floats(0.05, 1.5), terminal_e=st.floats(0.05, 0.95))
def test_vpa_solves_the_catch_equation(catch, m, terminal_e):
    cohort = analyse(catch, m=m, terminal_e=terminal_e, method="vpa")
    dying = cohort.numbers * -np.expm1(-cohort.z * cohort.dt)
    assert cohort.e * dying == pytest.approx(cohort.catch, rel=1e-6)
    assert cohort.e[-1] == pytest.approx(terminal_e)
    assert cohort.catch.sum() == sum(catch)
    assert (np.diff(cohort.numbers) < 0).all()


def test_seasonal_growth_sets_the_time_in_each_class():
    growth = fl.Growth(linf=96, k=0.23, c=0.7, ts=0.3)
    cohort = analyse([50, 40, 30], growth)
    assert cohort.dt[:2] == pytest.approx(np.diff(growth.age([24.5, 29.5, 34.5])))


def test_empty_classes_after_the_last_fish_are_dropped():
    padded, plain = analyse([50, 40, 30, 0, 0]), analyse([50, 40, 30])
    pd.testing.assert_frame_equal(padded.to_frame(), plain.to_frame())


def test_classes_beyond_linf_lose_no_fish():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="beyond linf=38"):
        cohort = analyse([50, 40, 30, 6, 4], fl.Growth(38, 1), length_weight=KG)
    assert cohort.catch.tolist() == [50, 40, 40]
    assert cohort.plus_group
    caught_kg = KG.weight([27, 32, 37, 42, 47]) @ [50, 40, 30, 6, 4]
    assert cohort.catch @ cohort.weights == pytest.approx(caught_kg)


def test_plus_group_is_counted_once_and_weighed_halfway_to_linf():
    cohort = analyse([50, 40, 30], plus_group=True, length_weight=KG)
    assert cohort.numbers[-1] == pytest.approx(30 / 0.4)
    assert cohort.weights[-1] == pytest.approx(KG.weight((34.5 + 96) / 2))


def test_jones_warns_when_fish_stay_long_in_a_class():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="method='vpa'"):
        analyse([5000, 400, 3], fl.Growth(36, 0.1))


def test_no_biomass_without_weights():
    cohort = analyse([50, 40, 30])
    assert cohort.total_biomass is None
    with pytest.raises(fl.InputError, match="length_weight"):
        _ = cohort.biomass


def test_mean_f_needs_a_class():
    with pytest.raises(fl.InputError, match="holds no midlength"):
        analyse([50, 40, 30]).mean_f(lengths=(60, 70))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"terminal_e": 1}, "terminal_e=1"),
        ({"m": 0}, "m=0"),
        ({"m": 480}, "both per year"),
        ({"method": "pope"}, "method='pope'"),
        ({"length_weight": (1e-5, 3)}, "length_weight is a tuple"),
        ({"growth": fl.Growth(9.6, 0.23)}, "no fish below linf=9.6"),
        ({"catch": [0, 0]}, "no fish below"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(fl.InputError, match=message):
        analyse(**{"catch": [50, 40, 30], **options})


def test_linf_in_millimetres_with_lengths_in_centimetres_is_doubted():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="L∞ is in cm"):
        analyse([900, 500, 200], growth=fl.Growth(linf=960, k=0.23))
