import io
import re
from decimal import Decimal as D

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from gasdesk.billing.bill import bill_for
from gasdesk.billing.compare import compare
from gasdesk.billing.period import Period
from gasdesk.documents.notice import notice
from gasdesk.documents.pages import pdf_bytes
from gasdesk.documents.quick_table import quick_table, quick_table_csv, quick_table_xlsx, table_usages
from gasdesk.documents.statement import statement
from gasdesk.text import formats, i18n
from gasdesk.text.problems import Refusal
from tests.support import BUNDLED, MINATO, made_up, month, published, rates

pytestmark = pytest.mark.usefixtures("qapp")

# What the real notices print. A tier's row is: basic charge, base unit price, this month, last month.
PRINTED = {
    ("bushu", "2016-08"): """
        799 171.77 160.01 162.47; 1,305 146.44 134.68 137.15; 1,602 140.50 128.74 131.21; 3,155 132.74 120.98 123.44;
        5,303 127.96 116.20 118.67; 10,649 120.84 109.08 111.54; 34m³ 5,884円 5,968円 ▲84円; 2.46円または2.47円;
        37,960 × 0.6745 + 38,930 × 0.0505 = 27,569.985; 27,570 − 41,190 = ▲13,620; ▲13,600円/t; ▲11.7504; ▲11.76円;
        0.0864円; 65,900円; 6,276円から6,283円; 2016年3月～2016年5月""",
    ("bushu", "2024-06"): """
        814 160.00 208.35 202.22; 1,329 134.20 182.55 176.42; 1,632 128.15 176.50 170.37; 3,214 120.25 168.60 162.47;
        5,402 115.37 163.72 157.59; 10,847 108.13 156.48 150.35; 32m³ 7,170円 6,974円 +196円; 6.13円; 税込7.5円;
        99,090 × 0.9608 + 91,240 × 0.0513 = 99,886.284; 99,890 − 34,700 = 65,190; 65,100円/t; 55.8558; 55.85円;
        48.35円; 0.0858円""",
    ("bushu", "2025-12"): """
        814 160.00 202.98 203.84; 1,329 134.20 177.18 178.04; 1,632 128.15 171.13 171.99; 3,214 120.25 163.23 164.09;
        5,402 115.37 158.35 159.21; 10,847 108.13 151.11 151.97; 32m³ 6,998円 7,026円 ▲28円; 0.86円;
        84,050 × 0.9608 + 79,370 × 0.0513 = 84,826.921; 84,830 − 34,700 = 50,130; 50,100円/t; 42.9858; 42.98円""",
    ("keiyo", "2016-07"): """
        800.28 166.73 144.68 147.08; 1,150.20 149.23 127.18 129.58; 1,950.48 141.23 119.18 121.58;
        6,489.72 128.26 106.21 108.61; 32m³ 5,219円 5,296円 ▲77円; 料金改定 +7円; 54円; 34,340円/t 37,260円/t;
        42,480円/t 46,040円/t; ▲25,200円/t ▲22,200円/t; 42,480 × 0.7303 + 40,380 × 0.0821; ▲22.05円; 95,260円""",
}


def squeezed(text):
    return re.sub(r"\s", "", text)


def pages(document):
    return [squeezed(page.extract_text()) for page in PdfReader(io.BytesIO(pdf_bytes(document))).pages]


@pytest.mark.parametrize(("company", "when"), PRINTED)
def test_notices_hold_what_the_real_ones_print(company, when):
    i18n.set_language("ja")
    text = "".join(pages(notice(BUNDLED.book(company), rates(company, when))))
    assert [figure for figure in squeezed(PRINTED[company, when]).split(";") if figure not in text] == []


def test_a_tax_exclusive_notice_with_no_formula_and_no_previous_month_in_era_years():
    i18n.set_language("ja")
    with formats.era_years(True):
        [text] = pages(notice(BUNDLED.book("hirosaki"), rates("hirosaki", "2016-07")))
    assert all(part in text for part in ("平成28年7月", "274.60", "296.5680", "▲35.54円"))
    assert "平成28年6月" not in text


def test_pages_are_a4_with_the_font_embedded():
    page = PdfReader(io.BytesIO(pdf_bytes(notice(BUNDLED.book("bushu"), rates("bushu", "2024-06"))))).pages[0]
    assert (page.mediabox.width, page.mediabox.height) == (595, 842)
    descriptors = [font["/DescendantFonts"][0]["/FontDescriptor"] for font in page["/Resources"]["/Font"].values()]
    assert {("BIZUDPGothic" in each["/FontName"], "/FontFile2" in each) for each in descriptors} == {(True, True)}


@pytest.mark.parametrize(
    ("trial", "when", "word"), [({"lng": 90000}, "2024-06", "[Trial]"), ({}, "2026-04", "[Unconfirmed]")]
)
def test_a_weaker_status_is_on_every_page(trial, when, word):
    worked = rates("bushu", when, **trial)
    found = pages(notice(BUNDLED.book("bushu"), worked)) + pages(quick_table(worked, table_usages(worked)))
    assert [word in page for page in found] == [True] * 3


def test_the_quick_table_is_one_page_laid_out_like_hirosakis():
    worked = rates("hirosaki", "2016-07")
    assert table_usages(worked) == [
        D(row["usage"])
        for row in sorted(published("hirosaki-2016-07-quick-table.csv"), key=lambda row: int(row["usage"]))
    ]
    [text] = pages(quick_table(worked, table_usages(worked)))
    assert squeezed("0 648 1 943 31 9,486 61 17,204 91 24,922 130 34,363") in text


def test_ranges():
    worked = rates("osaka", "2025-05")
    assert table_usages(worked, "10", "30", "10") == [10, 20, 30]
    assert len(pages(quick_table(worked, table_usages(worked, "0", "300")))) == 1
    for span in (("5", "1", ""), ("", "", "0"), ("0", "9999999", "1"), ("0", "301", "")):
        with pytest.raises(Refusal):
            quick_table(worked, table_usages(worked, *span))


def test_a_callers_calculation_is_one_page():
    bill = bill_for(rates("bushu", "2025-12"), D(10), period=Period(12, "start"))
    [text] = pages(statement(bill, compare(bill, rates("bushu", "2025-11"))))
    assert all(
        squeezed(part) in text
        for part in ("2,303 yen", "531.60 yen", "134.20 + 42.98", "November 2025 (10 m³) 2,852 yen")
    )


@pytest.mark.parametrize("name", ["<b>x</b>", "=1+1"])
def test_a_name_stays_text_and_figures_stay_numbers(name):
    book = made_up(MINATO.replace("みなとガス", name))
    worked = book.rates(month("2024-06"))
    assert name in pages(notice(book, worked))[0]
    rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(quick_table_xlsx(worked, [D(0)]))).get_sheet_by_index(0).to_python()
    )
    assert (rows[0][0], rows[-1]) == (name, [0, 800])
    lines = quick_table_csv(worked, [D(0)]).decode("utf-8-sig").splitlines()
    assert (lines[0], lines[-1]) == (name.replace("=", "'=") + ",", "0,800")
