import json
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl
from fishlib import book

RELATIVE_EFFORT = np.linspace(0.2, 1.5, 12)


def steady_catch(model, msy, relative_effort):
    x = relative_effort
    return msy * (x * np.exp(1 - x) if model == "fox" else x * (2 - x))


@pytest.mark.parametrize("model", ["Schaefer", "Fox"])
def test_tropfishr_java_trawl_fishery(peer_cases, model):
    cases = json.loads((peer_cases / "expected.json").read_text(encoding="utf-8"))
    expected = cases["surplus_production_java"]
    table = pd.read_csv(peer_cases / "trawl_fishery_Java.csv")
    fit = fl.surplus_production(table.Y, table.f, model=model.lower())
    assert fit.msy == pytest.approx(expected[f"{model}_MSY"], rel=1e-10)
    assert fit.msy_effort == pytest.approx(expected[f"{model}_fMSY"], rel=1e-10)


@pytest.mark.parametrize("model", ["schaefer", "fox"])
@given(msy=st.floats(0.01, 1e6), msy_effort=st.floats(0.01, 1e6))
def test_recovers_the_curve_that_made_the_catches(model, msy, msy_effort):
    catch = steady_catch(model, msy, RELATIVE_EFFORT)
    fit = fl.surplus_production(catch, msy_effort * RELATIVE_EFFORT, model=model)
    assert [fit.msy, fit.msy_effort] == pytest.approx([msy, msy_effort])
    assert fit.yield_at(fit.effort) == pytest.approx(catch)


@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_intervals_cover_the_truth_as_often_as_they_say(model):
    rng = np.random.default_rng(1)
    effort = 50 * RELATIVE_EFFORT
    rate = steady_catch(model, 100, RELATIVE_EFFORT) / effort
    covered = []
    for noise in rng.normal(0, 0.06, (200, len(effort))):
        noisy = rate * np.exp(noise) if model == "fox" else rate + noise
        fit = fl.surplus_production(noisy * effort, effort, model=model)
        msy, msy_effort = fit.interval("msy", 0.8), fit.interval("msy_effort", 0.8)
        covered.append([msy[0] < 100 < msy[1], msy_effort[0] < 50 < msy_effort[1]])
    assert np.mean(covered, axis=0) == pytest.approx([0.8, 0.8], abs=0.08)


@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_munros_plot_of_lablache_and_carrara_gives_no_msy(model):
    table = book.Paper("lablache").table("table8")
    effort = table.effort_per_area
    with pytest.raises(fl.InputError, match="does not fall"):
        fl.surplus_production(table.rate * effort, effort, model=model)


def test_a_decline_that_could_be_chance_warns_and_has_no_upper_limit():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="could be chance"):
        fit = fl.surplus_production([10, 14, 33, 28], [1, 2, 3, 4])
    assert fit.interval("msy") == (0, math.inf)


def test_msy_beyond_the_data_warns():
    effort = RELATIVE_EFFORT / 3
    with pytest.warns(fl.DoubtfulEstimateWarning, match="data reach only"):
        fit = fl.surplus_production(steady_catch("schaefer", 100, effort), effort)
    assert fit.yield_at(5) == 0


@pytest.mark.parametrize(
    ("catch", "effort", "message"),
    [
        ([5, 8], [1, 2], "at least three"),
        ([5, 8, 9], [2, 2, 2], "not all the same"),
        ([5, 8, 9], [1, 0, 3], "effort holds 0"),
        ([5, 8, 9], [1, 2], "same number of each"),
        ([0.1, 0.2, 0.3], [1, 2, 3], "does not fall"),
    ],
)
def test_bad_input(catch, effort, message):
    with pytest.raises(fl.InputError, match=message):
        fl.surplus_production(catch, effort)
