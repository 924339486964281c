import math
from dataclasses import replace

import numpy as np
import pytest

from sahhsc_gui import load
from sahhsc_gui.model.wording import (
    amount,
    amount_down,
    amount_up,
    counted,
    isolated,
    percent,
    percent_up,
    use_decimal_mark,
)


def typed(text):
    return float(text.replace(",", ""))


def test_a_limit_is_shown_on_its_safe_side_and_no_further():
    for value in 10 ** np.random.default_rng(0).uniform(-9, 17, 500):
        low, high = typed(amount_down(value)), typed(amount_up(value))
        assert low <= value * (1 + 1e-12)
        assert high >= value * (1 - 1e-12)
        assert high - low <= value * 1.001e-3


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [
        (10.0112, "10.01", "10.02"),
        (0.1 + 0.2, "0.3", "0.3"),
        (1234567.2, "1,234,567", "1,234,568"),
        (9999.5, "9,999", "10,000"),
        (0, "0", "0"),
        (math.inf, "unlimited", "unlimited"),
    ],
)
def test_round_numbers_stay_and_whole_parts_are_kept(value, down, up):
    assert (amount_down(value), amount_up(value)) == (down, up)


def test_a_gap_never_looks_closed():
    assert (percent_up(0.00001), percent_up(0.01001), percent_up(0.01)) == ("0.001%", "1.1%", "1%")


def test_only_names_that_run_from_right_to_left_are_isolated():
    assert [isolated(name) for name in ("Köln", "تهران", "חיפה")] == [
        "Köln",
        "\u2068تهران\u2069",
        "\u2068חיפה\u2069",
    ]


def test_with_a_decimal_comma_all_numbers_follow_it_and_units_do_not():
    use_decimal_mark(",")
    try:
        texts = amount(5034.3, "Stk.", 5), percent(0.497), counted(1200, "hub")
    finally:
        use_decimal_mark(".")
    assert texts == ("5\xa0034,3 Stk.", "49,7%", "1\xa0200 hubs")


def test_a_label_is_the_bare_name_and_only_sentences_isolate_it():
    problem = load("example:tutorial").problem
    problem = replace(problem, names=("تهران", *problem.names[1:]))
    assert (problem.label(0), problem.named(0)) == ("تهران", "\u2068تهران\u2069")
