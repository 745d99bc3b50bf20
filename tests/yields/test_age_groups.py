import numpy as np
import pytest

import fishlib as fl
from fishlib import book

KG = fl.LengthWeight(a=0.0000198, b=3)


def simulated_cohort(k, width=2, length_weight=KG):
    growth = fl.Growth(linf=50, k=k)
    lf = fl.simulate_lengths(
        growth, m=1.5 * k, f=k, selection=fl.Ogive(20), class_width=width, recruits=1e6
    )
    return fl.cohort_analysis(
        lf, growth, m=1.5 * k, terminal_e=0.4, method="vpa", length_weight=length_weight
    )


def test_f_of_lablache_and_carrara_table_7():
    paper = book.Paper("lablache")
    table = paper.table("table6")
    cohort = fl.cohort_analysis(
        fl.LengthFrequency(table.lower + 2.5, table.catch),
        fl.Growth(96, 0.23),
        m=0.48,
        terminal_e=0.4,
        length_weight=KG,
    )
    stock = fl.slice_ages(cohort)
    assert stock.f[:10] == pytest.approx(paper.table("table7").f, abs=0.0015)
    assert stock.to_frame().numbers[1] == cohort.recruits


@pytest.mark.parametrize("width", [1, 2, 5])
@pytest.mark.parametrize("per_year", [1, 4])
def test_recovers_the_survivors_of_a_simulated_stock(width, per_year):
    cohort = simulated_cohort(0.2, width)
    stock = fl.slice_ages(cohort, per_year=per_year)
    age = np.arange(2000) / per_year
    fished = np.maximum(age - cohort.growth.age(20), 0)
    alive = 1e6 / per_year * np.exp(-0.3 * age - 0.2 * fished)
    last = len(stock.numbers) - 1
    assert stock.numbers == pytest.approx(
        [*alive[:last], alive[last:].sum()], rel=0.002
    )


def test_years_are_too_coarse_for_a_short_lived_fish():
    cohort = simulated_cohort(1.5)
    with pytest.warns(fl.DoubtfulEstimateWarning, match="larger per_year"):
        fl.slice_ages(cohort)
    monthly = fl.thompson_bell_by_age(fl.slice_ages(cohort, per_year=12))
    caught_kg = cohort.catch @ cohort.weights
    assert monthly.status_quo_yield == pytest.approx(caught_kg, rel=0.02)


def test_slicing_needs_weights():
    with pytest.raises(fl.InputError, match="length_weight=None"):
        fl.slice_ages(simulated_cohort(0.2, length_weight=None))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"f": [0.1]}, "same number of each"),
        ({"f": [0.1, -0.2]}, "f holds -0.2"),
        ({"m": 0}, "m=0"),
        ({"per_year": 1.5}, "per_year=1.5"),
        ({"numbers": [9], "f": [1], "weights": [1]}, "at least two"),
    ],
)
def test_bad_age_groups(change, message):
    good = {"numbers": [9, 5], "f": [0.1, 0.2], "weights": [1, 2], "m": 0.3}
    with pytest.raises(fl.InputError, match=message):
        fl.AgeGroups(**{**good, **change})
