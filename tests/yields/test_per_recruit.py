import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, minimize_scalar

import fishlib as fl

GROWTH = fl.Growth(linf=50, k=0.5)
WEIGHT = fl.LengthWeight(a=0.01, b=3.1)
RATIOS = {"c": st.floats(0.01, 0.9), "m_k": st.floats(0.3, 6)}


def relative(c, m_k):
    return fl.yield_per_recruit(fl.Growth(1, 1), m=m_k, selection=fl.Ogive(c))


def beverton_holt(e, c, m_k):
    u, m = 1 - c, (1 - e) / m_k
    g = 1 - 3 * u / (1 + m) + 3 * u**2 / (1 + 2 * m) - u**3 / (1 + 3 * m)
    return e * u**m_k * g


def by_differential_equation(m, f, selection, maturity):
    """Yield and spawning biomass of one recruit."""

    def rates(age, state):
        length = GROWTH.length(age)
        fishing = f * selection.probability(length)
        biomass = state[0] * WEIGHT.weight(length)
        mature = maturity.probability(length)
        return [-(m + fishing) * state[0], fishing * biomass, mature * biomass]

    return solve_ivp(rates, (0, 40), [1, 0, 0], rtol=1e-8, atol=1e-12).y[1:, -1]


@given(e=st.floats(0.01, 0.99), **RATIOS)
def test_knife_edge_is_beverton_and_holts_formula(e, c, m_k):
    expected = beverton_holt(e, c, m_k)
    assert relative(c, m_k).yield_at(e=e) == pytest.approx(expected, rel=1e-6)


@given(c=st.floats(0.01, 0.4), m_k=st.floats(0.5, 3))
def test_reference_points_meet_their_definitions(c, m_k):
    ypr = relative(c, m_k)

    def by_e(e):
        return beverton_holt(e, c, m_k)

    def by_f(f):
        return by_e(f / (f + m_k))

    def slope(curve, x):
        return (curve(x + 1e-6) - curve(x - 1e-6)) / 2e-6

    best = minimize_scalar(lambda e: -by_e(e), bounds=(0, 1))
    assert ypr.e_max == pytest.approx(best.x, abs=1e-4)
    assert ypr.f_max / (ypr.f_max + m_k) == pytest.approx(ypr.e_max)
    assert slope(by_e, ypr.e_01) / slope(by_e, 0) == pytest.approx(0.1, abs=1e-4)
    assert slope(by_f, ypr.f_01) / slope(by_f, 0) == pytest.approx(0.1, abs=1e-4)
    assert by_f(ypr.f_05) / ypr.f_05 / slope(by_f, 0) == pytest.approx(0.5, abs=1e-4)
    assert ypr.f_01 / (ypr.f_01 + m_k) < ypr.e_01 < ypr.e_max


@given(**RATIOS)
def test_yield_has_no_maximum_when_capture_starts_after_the_biomass_peak(c, m_k):
    peak = 3 / (3 + m_k)
    ypr = relative(c, m_k)
    if c >= peak:
        assert (ypr.e_max, ypr.f_max) == (1, math.inf)
    elif c < 0.99 * peak:
        assert ypr.e_max < 1


def test_absolute_yield_is_beverton_and_holts_sum_by_age():
    m, f, k, age_r, age_c = 0.75, 0.9, 0.5, 0.4, 1.3
    terms = [
        u * math.exp(-n * k * age_c) / (f + m + n * k)
        for n, u in enumerate([1, -3, 3, -1])
    ]
    expected = f * math.exp(-m * (age_c - age_r)) * 0.01 * 50**3 * sum(terms)
    ypr = fl.yield_per_recruit(
        GROWTH,
        m=m,
        selection=fl.Ogive(float(GROWTH.length(age_c))),
        length_weight=fl.LengthWeight(0.01, 3),
        recruit_length=float(GROWTH.length(age_r)),
    )
    assert ypr.yield_at(f=f) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("f", [0.3, 4])
def test_ogives_agree_with_the_differential_equation(f):
    selection, maturity = fl.Ogive(20, 23), fl.Ogive(28, 29)
    catch, spawners = by_differential_equation(0.75, f, selection, maturity)
    _, unfished = by_differential_equation(0.75, 0, selection, maturity)
    stock = {"m": 0.75, "selection": selection, "length_weight": WEIGHT}
    ypr = fl.yield_per_recruit(GROWTH, **stock)
    spr = fl.spawning_potential_ratio(GROWTH, f=f, maturity=maturity, **stock)
    assert ypr.yield_at(f=f) == pytest.approx(catch, rel=1e-5)
    assert spr == pytest.approx(spawners / unfished, rel=1e-5)


def pauly_soriano(e, selection, m_k, classes=100):
    """Their sum over classes and the yield that it omits, as on the reference page."""
    c = np.linspace(0, 1, classes + 1)
    p = selection.probability((c[:-1] + c[1:]) / 2)
    f_k = m_k * e / (1 - e)
    escaping = ((1 - c[1:]) / (1 - c[:-1])) ** (f_k * p)
    to_come = beverton_holt(e, c, m_k) * np.append(1, np.cumprod(escaping))
    f_dt = f_k * np.diff(c) / (1 - c[:-1])
    return -p @ np.diff(to_come), (p * (1 - p) * f_dt) @ to_come[:-1]


def e_max_by_sum(selection, m_k):
    def loss(e):
        return -pauly_soriano(e, selection, m_k)[0]

    return minimize_scalar(loss, bounds=(0, 1)).x


@pytest.mark.parametrize(
    ("l75", "yields", "e_max"),
    [
        (None, [0.0353, 0.0353], [0.62, 0.62]),
        (0.42, [0.0334, 0.0351], [0.57, 0.62]),
        (0.45, [0.0304, 0.0344], [0.52, 0.60]),
    ],
)
def test_the_gap_to_pauly_and_sorianos_sum_is_as_documented(l75, yields, e_max):
    gear = fl.Ogive(0.4, l75)
    ypr = fl.yield_per_recruit(fl.Growth(1, 1), m=1.74, selection=gear)
    ours = ypr.yield_at(e=0.5)
    assert [pauly_soriano(0.5, gear, 1.74)[0], ours] == pytest.approx(yields, abs=5e-5)
    assert [e_max_by_sum(gear, 1.74), ypr.e_max] == pytest.approx(e_max, abs=0.005)
    assert sum(pauly_soriano(0.5, gear, 1.74, 10_000)) == pytest.approx(ours, rel=1e-4)


@pytest.mark.parametrize("m_k", [1.74, 2.85, 3.87])
@pytest.mark.parametrize("width", [0.01, 0.08])
def test_no_ogive_gives_the_points_in_sarrs_text(m_k, width):
    l50 = brentq(lambda c: e_max_by_sum(fl.Ogive(c, c + width), m_k) - 0.42, 0, 0.6)
    fished, unfished = (
        pauly_soriano(e, fl.Ogive(l50, l50 + width), m_k)[0] * (1 - e) / e
        for e in (0.27, 1e-6)
    )
    assert fished / unfished < 0.5


def test_a_steep_ogive_gives_the_knife_edge_yield_and_biomass():
    knife, steep = (
        fl.yield_per_recruit(GROWTH, m=0.75, selection=fl.Ogive(20, l75))
        for l75 in (None, 20.001)
    )
    np.testing.assert_allclose(steep.to_frame(), knife.to_frame(), rtol=1e-3)
    assert steep.e_05 == pytest.approx(knife.e_05, abs=1e-4)


@given(f=st.floats(0, 20), **RATIOS)
def test_spr_is_the_biomass_ratio_when_fish_mature_at_first_capture(f, c, m_k):
    spr = fl.spawning_potential_ratio(
        fl.Growth(1, 1), m=m_k, f=f, selection=fl.Ogive(c), maturity=fl.Ogive(c)
    )
    fished, unfished = relative(c, m_k).biomass_at(f=[f, 0])
    assert spr == pytest.approx(fished / unfished, rel=1e-5)
    assert 0 < spr <= 1


def test_units_seasons_and_t0_leave_the_reference_points_alone():
    in_cm = fl.yield_per_recruit(GROWTH, m=0.75, selection=fl.Ogive(20, 22))
    seasonal = fl.Growth(linf=500, k=0.5, t0=0.7, c=0.8, ts=0.2)
    in_mm = fl.yield_per_recruit(seasonal, m=0.75, selection=fl.Ogive(200, 220))
    np.testing.assert_allclose(in_mm.to_frame(), in_cm.to_frame())
    assert in_mm.f_01 == pytest.approx(in_cm.f_01)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"m": 0}, "m=0"),
        ({"m": 5000}, "m=5000.*no fish live"),
        ({"selection": fl.Ogive(200)}, "l50=200.*same unit"),
        ({"selection": 20}, "selection is a int"),
        ({"length_weight": (0.01, 3)}, "length_weight is a tuple"),
        ({"recruit_length": 50}, "recruit_length=50"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(fl.InputError, match=message):
        fl.yield_per_recruit(GROWTH, **{"m": 1, "selection": fl.Ogive(20), **change})


@pytest.mark.parametrize("level", [{}, {"f": 1, "e": 0.5}, {"e": 1}, {"f": -1}])
def test_one_possible_level_of_fishing_is_needed(level):
    with pytest.raises(fl.InputError, match="give"):
        relative(0.4, 1.5).yield_at(**level)


def test_spr_refuses_maturity_beyond_linf():
    with pytest.raises(fl.InputError, match="maturity has l50=60"):
        fl.spawning_potential_ratio(
            GROWTH, m=1, f=1, selection=fl.Ogive(20), maturity=fl.Ogive(60)
        )
