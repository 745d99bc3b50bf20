from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

import fishlib as fl

TRUTH = fl.Growth(40, 0.6, t0=0.3)
GEAR, MATURITY = fl.Ogive(8, 9), fl.Ogive(22, 24)
STOCK = {"m": 0.8, "f": 0.8, "selection": GEAR, "class_width": 1.5}


@pytest.fixture(scope="module")
def draws():
    dates = [f"2023-{month:02}-15" for month in range(1, 13)]
    lf = fl.simulate_lengths(
        TRUTH,
        **STOCK,
        dates=dates,
        linf_cv=0.03,
        spawning_sd=0.04,
        sample_size=400,
        rng=1,
    )
    return fl.elefan(lf, linf=40, k=(0.35, 2)).bootstrap(40, rng=1)


@pytest.fixture(scope="module")
def exact(draws):
    """Many draws of the true curve, so that only the other errors are left."""
    pooled = fl.simulate_lengths(TRUTH, **STOCK, linf_cv=0.03).pooled
    return replace(draws, growths=(TRUTH,) * 300, _pooled=np.tile(pooled, (300, 1)))


def test_intervals_hold_simulated_truth(draws):
    risk = fl.assess_draws(
        draws, lengths=(12, 32), m=0.8, m_log_sd=0.1, maturity=MATURITY, rng=1
    )
    spr = fl.spawning_potential_ratio(
        TRUTH, m=0.8, f=0.8, selection=GEAR, maturity=MATURITY
    )
    for name, truth in {"z": 1.6, "e": 0.5, "spr": spr}.items():
        low, high = risk.interval(name)
        assert truth / 2 < low < truth < high < 2 * truth
    assert risk.failed == 0


def test_each_row_is_one_whole_assessment(draws):
    midlengths = draws.fit.restructured.lf.midlengths
    weight = fl.LengthWeight(0.01, 2.9)
    parts = {"selection": GEAR, "length_weight": weight}
    risk = fl.assess_draws(
        draws, lengths=(12, 30), temperature=20, m_log_sd=0, maturity=MATURITY, **parts
    )
    for growth, row in zip(
        draws.growths[:5], risk.to_frame().itertuples(), strict=False
    ):
        resample = fl.LengthFrequency(midlengths, draws._pooled[row.Index])
        z = fl.catch_curve(resample, growth, lengths=(12, 30)).z
        assert row.z == pytest.approx(z)
        m = fl.natural_mortality(growth, temperature=20).m
        ypr = fl.yield_per_recruit(growth, m=m, **parts)
        spr = fl.spawning_potential_ratio(
            growth, m=m, f=row.z - m, maturity=MATURITY, **parts
        )
        assert (row.k, row.m, row.e, row.f_01, row.spr) == pytest.approx(
            (growth.k, m, 1 - m / row.z, ypr.f_01, spr)
        )
        assert row.yield_per_recruit == pytest.approx(ypr.yield_at(f=row.f))


def test_m_has_its_formulas_error_and_draws_above_z_are_counted(exact):
    pauly = fl.natural_mortality(TRUTH, temperature=27)
    with pytest.warns(fl.DoubtfulEstimateWarning, match="M is not below Z"):
        risk = fl.assess_draws(exact, lengths=(12, 32), temperature=27, rng=1)
    share_below = norm(np.log(pauly.m), pauly.log_sd).cdf
    possible = share_below(np.log(risk.z[0]))
    assert risk.failed == 300 - len(risk.e) == risk.failures["M is not below Z"]
    assert risk.failed / 300 == pytest.approx(1 - possible, abs=0.07)
    overfished = share_below(np.log(risk.z[0] / 2)) / possible
    assert risk.probability("e", above=0.5) == pytest.approx(overfished, abs=0.08)
    assert f"Failed, M is not below Z: {risk.failed}" in repr(risk)


def test_a_separate_catch_gives_z_the_error_of_its_slope(exact):
    catch = fl.simulate_lengths(TRUTH, **STOCK, sample_size=2000, rng=2)
    risk = fl.assess_draws(exact, catch=catch, lengths=(12, 30), m=0.5, rng=1)
    low, high = fl.catch_curve(catch, TRUTH, lengths=(12, 30)).interval("z")
    assert risk.interval("z") == pytest.approx((low, high), abs=0.2 * (high - low))


def test_a_named_limit_is_compared_draw_by_draw(draws):
    risk = fl.assess_draws(draws, m=0.8, m_log_sd=0.2, rng=1)
    assert 0 < risk.probability("f", above="m") == risk.probability("e", above=0.5) < 1
    assert (
        risk.e.tolist() == fl.assess_draws(draws, m=0.8, m_log_sd=0.2, rng=1).e.tolist()
    )
    for bad in {}, {"above": "msy"}, {"below": np.nan}:
        with pytest.raises(fl.InputError):
            risk.probability("e", **bad)
    with pytest.raises(fl.InputError, match="name='spr'"):
        risk.interval("spr")


def test_a_reference_point_that_is_never_reached_has_no_limit(draws):
    risk = fl.assess_draws(draws, m=1.2, selection=fl.Ogive(32))
    assert risk.interval("f_max")[1] == np.inf
    assert risk.probability("f", above="f_max") == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "needs temperature"),
        ({"m": 9}, "40 of the 40 draws failed"),
        ({"m": 0.8, "lengths": (50, 60)}, "no catch curve: 40"),
        ({"m": 0.8, "lengths": (30, 12)}, "lower number first"),
        ({"m": 0.8, "maturity": 22}, "give a fishlib Ogive"),
        (
            {"m": 0.8, "catch": fl.LengthFrequency([1, 2], [1, 2], unit="mm")},
            "same unit",
        ),
    ],
)
def test_bad_arguments_are_refused(draws, options, message):
    with pytest.raises(fl.InputError, match=message):
        fl.assess_draws(draws, **options)
