from contextlib import suppress
from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gasdesk.text import formats, i18n
from gasdesk.text.dates import parse_date, parse_month, parse_month_cell, parse_window
from gasdesk.text.inputs import parse_usages
from gasdesk.text.numbers import parse_amount, parse_days, parse_figure, parse_usage
from gasdesk.text.problems import Refusal
from tests.support import month

JUNE = month("2024-06")


@pytest.mark.parametrize(
    "text", ["32", "３２", "32㎥", " 32 m³ ", "32M3", "３２。０", "32立方メートル", "32.", "32リューベ"]
)
def test_usages(text):
    assert parse_usage(text, D(1)) == 32


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        *(
            ("lng", text, "99090")
            for text in ("99,090円", "９９、０９０", "¥99,090", "\\99,090", "99,090円/㌧", "99090 yen/t")
        ),
        *(("adjustment", sign + "35.54", "-35.54") for sign in ("▲", "△ ", "−", "ー", "－", "-")),
        ("subsidy", "7.5円/㎥", "7.5"),
    ],
)
def test_figures(name, text, value):
    assert parse_figure(name, text) == D(value)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("3,2", "comma"),
        ("0,032", "comma"),
        ("-1", "negative"),
        ("▲1", "negative"),
        ("32.5", "finer"),
        ("10000000", "9,999,999"),
        ("", "Type a number"),
        ("9" * 5000, "too long"),
        *((text, "not a plain number") for text in ("1e3", "NaN", "Infinity", "1_0", "3²", "①", "32円", "3 2", "٣٢")),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_refused_usages(text, reason):
    with pytest.raises(Refusal, match=reason):
        parse_usage(text, D(1))


@pytest.mark.parametrize("text", ["9999", "1000001", "93.83", "▲90000"])
def test_refused_prices(text):
    with pytest.raises(Refusal, match="10,000 to 1,000,000"):
        parse_figure("lng", text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(
            (text, "2024-06")
            for text in (
                "令和6年6月",
                "R6.6",
                "ｒ６。６",
                "2024/6",
                "２０２４・６",
                "202406",
                "2024年6月検針分",
                "Jun-24",
                "June 2024",
                "2024/6/1",
                "2024-06-01 00:00:00",
            )
        ),
        ("H28.8", "2016-08"),
        ("令和元年5月", "2019-05"),
        ("平成31年4月", "2019-04"),
    ],
)
def test_months(text, expected):
    assert parse_month(text) == month(expected)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("24/10", "Western or an era"),
        ("2024/13", "not a month"),
        ("R1.4", "era"),
        ("H31.5", "era"),
        ("1/2/2024", "either number"),
        ("2024.1", "October"),
        ("2024/2/30", "calendar"),
        ("0001-01", "outside"),
    ],
)
def test_refused_months(text, reason):
    with pytest.raises(Refusal, match=reason):
        parse_month_cell(text)


@pytest.mark.parametrize(
    "text",
    [
        "2024年1月～2024年3月",
        "2024年1月～3月",
        "2024/1〜2024/3",
        "2024年1～3月",
        "2024-01 - 2024-03",
        "R6.1~R6.3",
        "2024年1月-3月",
    ],
)
def test_windows(text):
    assert parse_window(text) == JUNE


def test_a_window_may_cross_the_year_but_must_be_three_months():
    assert parse_window("2023年11月～1月") == month("2024-04")
    with pytest.raises(Refusal, match="three months"):
        parse_window("2024年1月～4月")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("12", "2024-12-12"),
        ("1/5", "2025-01-05"),
        ("11月30日", "2024-11-30"),
        ("R6.6.3", "2024-06-03"),
        ("0105", "2025-01-05"),
    ],
)
def test_dates(text, expected):
    assert str(parse_date(text, date(2024, 12, 15))) == expected


@pytest.mark.parametrize(
    "text",
    [
        "30 32",
        "30,32",
        "30、32",
        "30\r\n32\r\n",
        "30\t32",
        "使用量\n30\n32",
        "2024/5\t30\n2024/6\t32",
        "検針月\t使用量(m3)\n2024年6月\t32㎥\n2024年5月\t30",
        "5月\t6月\n30\t32",
        "月\t2024/5\t2024/6\n使用量\t30\t32",
        "2024-05,30\n2024-06,32",
    ],
)
def test_usages_typed_or_pasted(text):
    assert parse_usages(text, JUNE, D(1)) == {month("2024-05"): 30, JUNE: 32}


@pytest.mark.parametrize(
    ("text", "reason"),
    [("1 " * 13, "At most 12"), ("30\n\n32", "May 2024"), ("30\t\t32", "May 2024"), ("5月 1\n5月 2", "twice")],
)
def test_a_gap_in_pasted_usages_never_shifts_the_months(text, reason):
    with pytest.raises(Refusal, match=reason):
        parse_usages(text, JUNE, D(1))


PIECES = st.sampled_from([*"0123456789,.-/~ \t\n年月日円㎥▲RH元e_²", "2024", "令和", "Jun", "99", "00", "分"])


@settings(max_examples=1500)
@given(st.lists(PIECES, max_size=10).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_value_or_a_refusal(text):
    parsers = [
        (parse_amount, D),
        (parse_days, int),
        (parse_month_cell, tuple),
        (parse_window, tuple | None),
        (lambda each: parse_figure("adjustment", each), D),
        (lambda each: parse_date(each, date(2024, 2, 15)), date),
        (lambda each: parse_usages(each, JUNE, D("0.1")), dict),
    ]
    for parse, kind in parsers:
        with suppress(Refusal):
            assert isinstance(parse(text), kind)


@given(
    st.decimals(-1000, 1000, places=4), st.integers(1990 * 12, 2099 * 12), st.sampled_from(["ja", "en"]), st.booleans()
)
def test_what_is_shown_can_be_typed_back(value, ordinal, language, era):
    shown = JUNE.from_ordinal(ordinal)
    with i18n.speaking(language), formats.era_years(era):
        assert parse_figure("adjustment", formats.per_m3(value)) == value
        assert parse_month(formats.month(shown)) == shown
