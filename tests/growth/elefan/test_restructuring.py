import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl

counts = st.lists(st.integers(0, 60), min_size=2, max_size=25)


def scores(counts, window=3, **options):
    lf = fl.LengthFrequency(np.arange(len(counts)) + 10, counts, **options)
    return fl.restructure(lf, window=window).scores[:, 0]


def test_a_sample_worked_step_by_step():
    # The averages are 3, 4, 3, so the ratios are 1, 1.5, 1, with a mean of 7/6.
    # The scores -1/7, 2/7, -1/7 lose their last, and the first is scaled to balance.
    assert scores([0, 3, 6, 3, 0]) == pytest.approx([0, -2 / 7, 2 / 7, 0, 0])


def test_a_peak_is_halved_for_each_empty_neighbour_and_an_empty_class_scores_zero():
    # Ratios 3, 0, 0, 3 give scores 1, -1, -1, 1. The last but one is halved first.
    assert scores([5, 0, 0, 5]) == pytest.approx([0.25, 0, -0.5 * 0.5 / 1.5, 0.25])


@given(counts, st.sampled_from([3, 5, 9]), st.floats(0.01, 1000))
def test_percentages_and_raised_counts_score_as_counts_do(counts, window, factor):
    scaled = scores(np.multiply(counts, factor), window)
    assert scaled == pytest.approx(scores(counts, window), abs=1e-9)


@given(counts)
def test_empty_classes_at_the_ends_change_nothing(counts):
    assert scores([0, 0, *counts, 0])[2:-1].tolist() == scores(counts).tolist()


def test_a_plus_group_makes_no_peak():
    with_group = scores([4, 20, 6, 3, 90], plus_group=True)
    assert with_group.tolist() == [*scores([4, 20, 6, 3]), 0]


@pytest.mark.parametrize("window", [4, 1, 2.5, "5"])
def test_a_window_needs_a_middle_class(window):
    with pytest.raises(fl.InputError, match="window="):
        scores([1, 5, 2], window)
