import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from statsmodels.stats.anova import anova_lm

import fishlib as fl

ABUNDANCE = np.array([1, 0.9, 0.8, 0.7])
TRUTH = ABUNDANCE * (6 + 2) / 2


def logbook(seed=1, size=600, deep_trend=0.0):
    """A fleet that moves from a rate of 6 in the shallows to one of 2 in the deep."""
    rng = np.random.default_rng(seed)
    year = rng.integers(4, size=size)
    deep = rng.random(size) < 0.15 + 0.22 * year
    effort = rng.uniform(1, 3, size)
    expected = effort * ABUNDANCE[year] * np.where(deep, 2 + deep_trend * year, 6)
    return pd.DataFrame(
        {
            "year": 2020 + year,
            "depth": np.where(deep, "deep", "shallow"),
            "quarter": rng.integers(1, 5, size),
            "effort": effort,
            "catch": expected * rng.lognormal(-0.125, 0.5, size),
            "fish": rng.poisson(expected * rng.gamma(3, 1 / 3, size)),
        }
    )


@pytest.mark.parametrize(
    "options", [{}, {"catch": "fish", "model": "quasi-poisson"}], ids=["log", "zeros"]
)
def test_the_false_trend_is_removed(options):
    index = fl.standardise_catch_rates(logbook(size=6000), factors=["depth"], **options)
    assert index.years == (2020, 2021, 2022, 2023)
    assert index.standardised == pytest.approx(TRUTH, rel=0.05)
    assert index.raw[-1] / index.raw[0] == pytest.approx(0.7 * 2.76 / 5.4, rel=0.08)


def test_f_tests_match_an_analysis_of_variance():
    trips = logbook()
    tests = fl.standardise_catch_rates(trips, factors=["depth", "quarter"]).tests
    formula = "np.log(catch / effort) ~ C(year) + depth + C(quarter)"
    main = smf.ols(formula, trips).fit()
    table = anova_lm(main, typ=2)[:3]
    assert list(tests.f_ratio[:3]) == pytest.approx(list(table.F))
    assert list(tests.p[:3]) == pytest.approx(list(table["PR(>F)"]))
    larger = smf.ols(formula + " + C(year):depth", trips).fit()
    f_ratio, p, df1 = larger.compare_f_test(main)
    expected = [f_ratio, df1, larger.df_resid, p]
    assert list(tests.loc["year × depth"]) == pytest.approx(expected)


@pytest.mark.filterwarnings("error")
def test_a_depth_unfished_in_one_year_costs_one_degree_of_freedom():
    trips = logbook().query("year > 2020 or depth == 'shallow'")
    tests = fl.standardise_catch_rates(trips, factors=["depth"]).tests
    assert list(tests.loc["year × depth", ["df1", "df2"]]) == [2, len(trips) - 7]


def test_intervals_cover_the_truth():
    with warnings.catch_warnings(action="ignore", category=fl.DoubtfulEstimateWarning):
        tables = [
            fl.standardise_catch_rates(logbook(seed, 150), factors="depth").to_frame(
                0.8
            )
            for seed in range(80)
        ]
    covered = [(table.low < TRUTH) & (table.high > TRUTH) for table in tables]
    assert np.mean(covered) == pytest.approx(0.8, abs=0.06)


def test_the_base_level_and_column_names_do_not_matter():
    trips = logbook()
    expected = fl.standardise_catch_rates(trips, factors=["depth"]).to_frame()
    trips["depth (m)"] = pd.Categorical(trips.depth, ["shallow", "unfished", "deep"])
    found = fl.standardise_catch_rates(trips, factors=["depth (m)"]).to_frame()
    pd.testing.assert_frame_equal(found, expected)


def test_a_trend_that_differs_by_depth_warns():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="levels of 'depth'"):
        fl.standardise_catch_rates(logbook(deep_trend=1), factors=["depth"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.assign(catch=t.fish), "quasi-poisson"),
        (lambda t: t.assign(depth=t.year > 2021), "cannot be told apart"),
        (lambda t: t.assign(depth=t.effort), "600 distinct values"),
        (lambda t: t.assign(depth=t.depth.where(t.index > 1)), "empty in 2 trips"),
        (lambda t: t.assign(effort=0), "'effort' holds 0"),
        (lambda t: t.drop(columns="depth"), "'depth' must be in trips"),
        (lambda t: t.to_dict(), "pandas table"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(fl.InputError, match=message):
        fl.standardise_catch_rates(change(logbook()), factors=["depth"])


def test_a_level_with_no_catch_is_refused():
    trips = logbook().assign(catch=lambda t: t.fish * (t.depth != "deep"))
    with pytest.raises(fl.InputError, match="no catch at all where it is 'deep'"):
        fl.standardise_catch_rates(trips, factors=["depth"], model="quasi-poisson")


def test_factors_that_are_not_a_list_are_refused():
    with pytest.raises(fl.InputError, match="factors=None"):
        fl.standardise_catch_rates(logbook(), factors=None)
