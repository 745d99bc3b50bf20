import sys
from types import SimpleNamespace

import numpy as np
import pytest

import fishlib as fl

pytestmark = pytest.mark.filterwarnings("ignore:.*share the best score")
TRUTH = fl.Growth(40, 0.6, t0=0.99)
DATES = ["2023-04-15", "2023-08-15", "2023-12-15"]


@pytest.fixture(scope="module")
def lf():
    return fl.simulate_lengths(
        TRUTH,
        m=0.8,
        f=0.4,
        selection=fl.Ogive(5, 6),
        class_width=1.5,
        dates=DATES,
        linf_cv=0.03,
        spawning_sd=0.03,
        sample_size=400,
        rng=1,
    )


@pytest.fixture(scope="module")
def fit(lf):
    return fl.elefan(lf, linf=40, k=(0.35, 2))


def with_counts(lf, counts):
    table = fl.LengthFrequency(lf.midlengths, counts, lf.dates)
    return fl.elefan(table, linf=40, k=0.6)


def test_the_seed_sets_the_draws(fit):
    one, same, other = (fit.bootstrap(5, rng=seed).growths for seed in (1, 1, 2))
    assert one == same != other


def test_intervals_hold_simulated_truth_even_across_the_new_year(fit):
    draws = fit.bootstrap(60, rng=1)
    low, high = draws.interval("k")
    assert 0.5 < low < TRUTH.k < high < 0.7
    assert np.ptp([growth.t0 for growth in draws.growths]) > 0.9
    assert np.ptp(draws.interval("t0")) < 0.2
    assert draws.to_frame().shape == (60, 4)


def test_a_draw_is_the_best_curve_for_its_resample(lf, fit):
    counts = np.random.default_rng(3).multinomial(400, lf.counts.T / 400).T
    resample = fl.LengthFrequency(lf.midlengths, counts, lf.dates)
    drawn = fit.bootstrap(2, rng=3).growths[0]
    best = fl.k_scan(resample, linf=40, k=(0.35, 2), steps=2000).rn.max()
    assert fl.elefan_score(resample, drawn).rn >= best - 1e-9


def test_fewer_fish_give_a_wider_interval(fit):
    few, many = (fit.bootstrap(40, rng=1, sample_size=n).k.std() for n in (40, 4000))
    assert few > 2 * many


@pytest.mark.parametrize(
    "scale",
    [
        lambda counts: counts / 4,
        lambda counts: np.rint(counts / 4),
        lambda counts: counts * [1, 3, 1],
        lambda counts: np.rint(counts * [13.7, 21.2, 17.9]),
        lambda counts: counts * 1000 + 1,
    ],
    ids=["percent", "whole percent", "one tripled", "raised and rounded", "huge"],
)
def test_percentages_and_raised_counts_need_the_number_measured(lf, scale):
    fit = with_counts(lf, scale(lf.counts))
    with pytest.raises(fl.InputError, match="sample_size"):
        fit.bootstrap(3)
    assert len(fit.bootstrap(3, rng=1, sample_size=400).k) == 3


def test_percentages_with_their_sizes_give_the_draws_of_the_counts(lf):
    counts = with_counts(lf, lf.counts).bootstrap(5, rng=1)
    percent = with_counts(lf, lf.counts / 4).bootstrap(5, rng=1, sample_size=[400] * 3)
    assert counts.growths == percent.growths


def test_an_empty_sample_stays_empty(lf):
    fit = with_counts(lf, lf.counts * [1, 0, 1])
    assert fit.bootstrap(3, rng=1, sample_size=400)._pooled.sum() == 3 * 800


@pytest.mark.parametrize("sizes", [[400, 400], 0, 10.5, -1, "many"])
def test_bad_sample_sizes_are_refused(fit, sizes):
    with pytest.raises(fl.InputError, match="sample_size"):
        fit.bootstrap(3, sample_size=sizes)


def test_resamples_with_no_peak_are_counted():
    lf = fl.LengthFrequency([11, 13, 15], [1, 4, 0], "2024-01-01")
    with pytest.warns(fl.DoubtfulEstimateWarning, match="no peak"):
        draws = fl.elefan(lf, linf=25, k=0.7, window=3).bootstrap(30, rng=1)
    assert 0 < draws.failed == 30 - len(draws.k)


@pytest.mark.filterwarnings("ignore:The best fit lies on a bound")
def test_draws_on_a_bound_warn(lf):
    fit = fl.elefan(lf, linf=40, k=(0.45, 0.56))
    with pytest.warns(fl.DoubtfulEstimateWarning, match="draws lie on a bound of k"):
        fit.bootstrap(20, rng=1)


@pytest.mark.filterwarnings("ignore:The samples cover only")
def test_a_seasonal_fit_has_seasonal_draws(lf):
    draws = fl.elefan(lf, linf=40, k=0.6, seasonal=True).bootstrap(3, rng=1)
    assert draws.c.tolist() == [growth.c for growth in draws.growths]
    assert np.ptp(draws.interval("c")) > 0


@pytest.mark.parametrize(
    ("attended", "progress", "shown"),
    [(True, True, True), (True, False, False), (False, True, False)],
)
def test_progress_shows_only_to_a_person(
    fit, capsys, monkeypatch, attended, progress, shown
):
    shell = SimpleNamespace(parent_header={"content": {"allow_stdin": attended}})
    monkeypatch.setitem(
        sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell)
    )
    fit.bootstrap(2, rng=1, progress=progress)
    assert ("Resamples" in capsys.readouterr().err) == shown
