import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.ui.numbers import common_mark, display_text, edit_text, parse_number
from tests.ui.window.user import use_locale


@pytest.mark.parametrize("locale", ["en_US", "de_DE", "fr_FR", "fa_IR", "C"])
def test_a_number_with_one_reading_is_read_so_in_any_locale(locale):
    use_locale(locale)
    readings = {
        "1,5": 1.5, "1.5": 1.5, "0,125": 0.125, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5,
        "1,000,000": 1e6, "12,34,567": 1234567, " € 12 ": 12, "−3e2": -300, "۱۲٫۵": 12.5,
        "Unlimited": math.inf,
    }  # fmt: skip
    assert {text: parse_number(text) for text in readings} == readings


@pytest.mark.parametrize("text", ["", "abc", "nan", "1,2,3", "1 5", "1_000", "1e999", ".", "1..2", "5%"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_the_locale_settles_two_readings_but_never_takes_a_typed_point_for_thousands():
    use_locale("en_US")
    assert (parse_number("1,000"), parse_number("1.125")) == (1000, 1.125)
    use_locale("de_DE")
    assert parse_number("1,125") == 1.125
    with pytest.raises(InputError, match="two ways: write 1125"):
        parse_number("1.125")
    assert parse_number(display_text(31000)) == 31000


def test_a_block_shares_one_decimal_mark_and_says_how_it_settled_a_doubt():
    use_locale("en_US")
    assert common_mark(["1,250", "2,5"]) == (",", "“1,250” was read as 1.25.")
    assert common_mark(["1,250", "7"]) == (".", "“1,250” was read as 1250.")
    assert common_mark(["1.250", "7"]) == (".", "")
    with pytest.raises(InputError, match="two ways"):
        common_mark(["1,250", "2,5", "2.5"])


@settings(derandomize=True)
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["en_US", "de_DE"]))
def test_editing_keeps_every_digit(value, locale):
    use_locale(locale)
    assert parse_number(edit_text(value)) == value
