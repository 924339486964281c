"""A cell that is typed is read as it would be in a file."""

import math

import pytest

from sahhsc_gui.files.importing.numbers import parse_number, readings
from sahhsc_gui.model.errors import InputError

TIMES = {"2:45": 2.75, "1 day, 8:15:00": 32.25, "1900-01-01 08:15:00": 32.25, "1,5": 1.5}
COSTS = {"EUR 900": 900, "1.234,5 €": 1234.5, "$1,234.5": 1234.5, "1 234": 1234, "۱۲٫۵": 12.5, "1e3": 1000}


@pytest.mark.parametrize(("text", "value"), TIMES.items())
def test_a_time_is_the_same_typed_and_in_a_file(read, text, value):
    assert parse_number(text, ".", time_unit="") == value
    assert read(nodes=None, flows=None, times=f"from;to;time\nA;B;{text}\n").problem.times[0, 1] == value


@pytest.mark.parametrize(("text", "value"), COSTS.items())
def test_a_cost_is_the_same_typed_and_in_a_file(read, text, value):
    assert parse_number(text, ".") == parse_number(text, ",") == value
    assert read(nodes=f"id;x;y;cost\nA;0;0;{text}\n", flows=None, times=None).problem.hub_cost[0] == value


def test_the_preferred_mark_settles_only_a_real_doubt():
    assert (parse_number("1,000", "."), parse_number("1,000", ",")) == (1000, 1)
    assert readings("1,000") == {".": 1000, ",": 1}
    with pytest.raises(InputError, match="two ways"):
        parse_number("1,000")


def test_a_clock_time_comes_in_the_unit_and_only_where_a_time_is_wanted():
    assert parse_number("2:45", time_unit="minutes") == 165
    assert parse_number("Unlimited") == math.inf
    for text in ("2:45", "", "nan", "1e999", "1\n2", "1,2,3"):
        with pytest.raises(InputError):
            parse_number(text)
