import numpy as np
import pytest
from scipy.stats import norm

import fishlib as fl

DATES = [f"2024-{month:02}-15" for month in range(1, 13, 2)]


def stock(k=0.6, dates=DATES, sample_size=400, class_width=1, **options):
    return fl.simulate_lengths(
        fl.Growth(linf=40, k=k),
        m=1.5 * k,
        f=k,
        selection=fl.Ogive(10, 12),
        class_width=class_width,
        dates=dates,
        linf_cv=0.06,
        sample_size=sample_size,
        **options,
    )


def verdict(lf, check, **options):
    return fl.diagnose_lengths(lf, **options).to_frame().loc[check, "Verdict"]


@pytest.mark.parametrize("means", [[20], [15, 30], [10, 20, 30]])
def test_separate_normal_groups_are_counted(means):
    lengths = np.arange(0.5, 45)
    counts = sum(200 * norm.pdf(lengths, mean, 2) for mean in means).round()
    assert fl.diagnose_lengths(fl.LengthFrequency(lengths, counts)).modes == (
        len(means),
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_spawning_season_supports_growth_and_even_spawning_does_not(seed):
    assert fl.diagnose_lengths(stock(spawning_sd=0.07, rng=seed)).supports_growth
    assert not fl.diagnose_lengths(stock(rng=seed)).supports_growth


def test_one_mode_that_moves_supports_growth():
    lengths = np.arange(0.5, 30)
    counts = [(300 * norm.pdf(lengths, 8 + 2 * i, 2)).round() for i in range(6)]
    diagnosis = fl.diagnose_lengths(
        fl.LengthFrequency(lengths, np.transpose(counts), DATES)
    )
    assert diagnosis.modes == (1,) * 6
    assert diagnosis.supports_growth


def test_one_sample_does_not_support_growth():
    diagnosis = fl.diagnose_lengths(stock(dates=DATES[:1], spawning_sd=0.07, rng=1))
    assert not diagnosis.supports_growth
    assert "One sample only" in repr(diagnosis)


def test_raising_the_counts_makes_no_modes():
    raised = stock(rng=1).raise_to(1_234_567)
    assert not fl.diagnose_lengths(raised).supports_growth
    assert verdict(raised, "Sample sizes") == "weak"


def test_each_weakness_is_found():
    good = stock(spawning_sd=0.07, rng=1)
    assert set(fl.diagnose_lengths(good, linf=40).to_frame()["Verdict"]) == {"good"}
    assert verdict(stock(sample_size=40, rng=1), "Sample sizes") == "weak"
    assert verdict(good.select(samples=[0, 1]), "Months covered") == "weak"
    assert verdict(good.rebin(4), "Class width") == "weak"
    assert verdict(stock(class_width=0.2, rng=1), "Class width") == "weak"
    assert verdict(good, "Fish beyond L∞", linf=28) == "weak"
    assert verdict(good, "Fish beyond L∞", linf=400) == "weak"


def test_no_fish_is_refused():
    with pytest.raises(fl.InputError, match="no fish"):
        fl.diagnose_lengths(fl.LengthFrequency([11, 13], [0, 0]))
