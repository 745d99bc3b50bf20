import numpy as np
import pytest
from scipy.special import expit

import fishlib as fl

GROWTH = fl.Growth(linf=50, k=0.5)
MIDLENGTHS = np.arange(11, 40, 2)


def curve_with(shares):
    """An exact catch curve whose first classes are caught in these shares."""
    dt = GROWTH.age(MIDLENGTHS + 1) - GROWTH.age(MIDLENGTHS - 1)
    catch = 1000 * dt * np.exp(-1.2 * GROWTH.age(MIDLENGTHS))
    catch[: len(shares)] *= shares
    lf = fl.LengthFrequency(MIDLENGTHS, catch)
    return fl.catch_curve(lf, GROWTH, lengths=(MIDLENGTHS[len(shares)], 40))


def test_logistic_returns_the_curve_that_made_the_shares():
    shares = expit(8 * (GROWTH.age(MIDLENGTHS[:7]) - GROWTH.age(17)))
    fit = fl.fit_selection(curve_with(shares))
    assert fit.l50 == pytest.approx(17)
    assert fit.l75 == pytest.approx(GROWTH.length(GROWTH.age(17) + np.log(3) / 8))
    assert fit.to_frame().fitted.iloc[:7].tolist() == pytest.approx(shares)
    assert fit.ogive == fl.Ogive(fit.l50, fit.l75)


def test_moving_average_of_mrag_section_4_10():
    fit = fl.fit_selection(curve_with([0.1, 0.2, 0.6, 1.3]), method="moving_average")
    assert fit.fitted == pytest.approx([0.1, 0.3, 0.6, 2.6 / 3, 1])
    assert [fit.l25, fit.l50, fit.l75] == pytest.approx([12.5, 13 + 4 / 3, 16.125])


@pytest.mark.parametrize("method", ["logistic", "moving_average"])
@pytest.mark.parametrize("width", [0.5, 1, 2])
def test_recovers_the_selection_of_a_simulated_stock(method, width):
    lf = fl.simulate_lengths(
        GROWTH, m=0.8, f=0.4, selection=fl.Ogive(20, 22), class_width=width
    )
    fit = fl.fit_selection(fl.catch_curve(lf, GROWTH, lengths=(26, 44)), method=method)
    assert [fit.l50, fit.l75] == pytest.approx([20, 22], abs=0.7)


def test_logistic_skips_shares_that_have_no_logit():
    fit = fl.fit_selection(curve_with([0, 0.2, 0.8, 1.1]))
    assert fit.l50 == pytest.approx(GROWTH.length(GROWTH.age([13, 15]).mean()))


def test_logistic_that_misses_the_shares_warns():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="pass 50% near"):
        fl.fit_selection(curve_with([0.001, 0.02, 1.1, 1.1, 1.1, 1.1, 1.1, 0.6, 0.8]))


def test_l50_beyond_the_classes_warns():
    with pytest.warns(fl.DoubtfulEstimateWarning, match="outside the classes"):
        fl.fit_selection(curve_with([0.01, 0.02, 0.03]))


@pytest.mark.parametrize(
    ("shares", "method", "message"),
    [
        ([], "logistic", "no fish to the left"),
        ([0, 0], "moving_average", "no fish to the left"),
        ([0, 0.5], "logistic", "1 partly selected"),
        ([0.8, 0.3], "logistic", "rise through 50%"),
        ([0.3, 0.8], "probit", "method='probit'"),
    ],
)
def test_bad_input(shares, method, message):
    with pytest.raises(fl.InputError, match=message):
        fl.fit_selection(curve_with(shares), method=method)
