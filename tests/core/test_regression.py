import numpy as np
import pytest
import statsmodels.api as sm

import fishlib as fl


def test_the_line_agrees_with_statsmodels():
    rng = np.random.default_rng(1)
    x = rng.uniform(0, 10, 15)
    y = 3 - 0.4 * x + rng.normal(size=15)
    ours, theirs = fl.fit_line(x, y), sm.OLS(y, sm.add_constant(x)).fit()
    assert [ours.intercept, ours.slope] == pytest.approx(theirs.params)
    assert ours.covariance == pytest.approx(theirs.cov_params())
    assert ours.interval("slope", 0.9) == pytest.approx(theirs.conf_int(0.1)[1])
    assert (ours.f_ratio, ours.df) == pytest.approx((theirs.fvalue, theirs.df_resid))


def test_a_flat_line_has_no_slope_and_no_significance():
    line = fl.fit_line([1, 2, 3], [5, 5, 5])
    assert (line.intercept, line.slope, line.p) == (5, 0, 1)


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [
        ([1, 2], [1, 2], "x has 2 values"),
        ([1, 2, 3], [1, 2], "x has 3 values, y has 2"),
        ([2, 2, 2], [1, 2, 3], "x is 2 at every point"),
        ([1, 2, 3], [1, np.nan, 3], r"y holds nan \(value 2 of 3\)"),
        ([1, 2, 3], [1, "two", 3], "y must hold only numbers"),
    ],
)
def test_bad_points_are_refused_with_the_cause(x, y, cause):
    with pytest.raises(fl.InputError, match=cause):
        fl.fit_line(x, y)


def test_an_unknown_interval_lists_the_known_ones():
    with pytest.raises(fl.InputError, match="'intercept', 'slope'"):
        fl.fit_line([1, 2, 3], [1, 3, 2]).interval("z")
