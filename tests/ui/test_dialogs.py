import re

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QMessageBox

from gasdesk.billing.rates import PriceRow
from gasdesk.data.price_edits import import_edit
from gasdesk.data.settings import load_settings
from gasdesk.data.store import save
from gasdesk.ui.office import OPENERS
from tests.support import BUNDLED, ROOT, catalog_at, figures, month


@pytest.fixture(autouse=True)
def discard_without_asking(monkeypatch):
    monkeypatch.setattr(QMessageBox, "question", lambda *arguments: QMessageBox.StandardButton.Yes)


def paste(desk, text):
    QApplication.clipboard().setText(text)
    desk.click("paste")
    desk.settle()


@pytest.mark.parametrize("language", ["ja", "en"])
def test_every_dialog_opens_in_its_language_and_fits_a_small_screen(seat, language):
    desk = seat(language=language)
    desk.type("32")
    for name in sorted(OPENERS.keys() - {"export"}):
        dialog = desk.menu(name)
        assert dialog.minimumSizeHint().width() <= 1093 and dialog.minimumSizeHint().height() <= 582, name
        texts = [
            getattr(each, "plain", each.text())
            for kind in (QLabel, QAbstractButton)
            for each in dialog.findChildren(kind)
        ]
        foreign = r"[a-z]{3,} [a-z]{3,}" if language == "ja" else r"[ぁ-ん]"
        assert [text for text in texts if re.search(foreign, text)] == [], name
        dialog.reject()


def test_registering_a_month_asks_for_the_subsidy_warns_and_cross_checks(seat):
    desk = seat(when="2026-05")
    desk.fill(usage="32", lng="840500", lpg="79370")
    desk.menu("register")
    assert (desk["message"].plain, desk["save"].isEnabled()) == ("Please fill in: Subsidy", False)
    desk.fill(register_subsidy="0", register_source="made up")
    assert "LNG moves by more than 25%" in desk["warnings"].plain
    desk.fill(register_lng="84050", register_subsidy="10", check_value="6,998円")
    assert (desk["warnings"].plain, desk["save"].isEnabled()) == ("", False)
    assert all(part in desk["verdict"].plain for part in ("+320 yen", "subsidy"))
    desk.fill(register_subsidy="0")
    assert desk.column("preview_table", 4)[1] == "177.18"
    desk.save()
    assert (desk.total, desk["status"].text()) == ("6,998 yen", "✓ Confirmed")

    desk.menu("history")
    assert "84,050" in desk.column("change_detail", 3)
    desk.click("undo")
    desk.settle()
    assert desk.column("changes", 2) == ["Change undone", "Month registered (undone)"]
    desk.dialog.reject()
    assert desk.total == "—"


def test_import_previews_and_tells_of_a_conflict(seat, location):
    desk = seat(when="2030-01")
    desk.menu("import")
    paste(desk, "月\tLNG\n24/10\t90000")
    assert ("row 2, column A" in desk["message"].plain, desk["save"].isEnabled()) == (True, False)
    paste(desk, "月\tLNG\tLPG\t値引き\n2024/6\t99,090\t91,240\t7.5\n2030/1\t84,050\t79,370\t0")
    assert desk.column("import_preview", 1) == ["new", "same"]
    save(location, "import", import_edit({month("2030-01"): PriceRow(figures(lng=85000))}, BUNDLED.prices, ""))
    desk.save()
    assert ("Someone else" in desk["message"].plain, desk.column("import_preview", 2)[0]) == (True, "85,000 → 84,050")
    desk.save()
    desk.fill(usage="32")
    assert desk.total == "6,998 yen"


def test_adding_a_company(seat):
    desk = seat()
    desk.fill(usage="30")
    dialog = desk.menu("add_company")
    desk.fill(
        company_id="minato",
        company_name="みなとガス",
        revision_from="R6.1",
        revision_source="made up",
        revision_tax_rate="10",
    )
    desk.fill(formula_base_price="60,000", formula_per_100_yen="0.08", weight_lng="0.9", weight_lpg="0.1")
    desk["tier_add"].click()
    columns = {"name": "AB", "up_to": ("20", "50"), "basic": ("800", "1400"), "base_unit": ("200", "107")}
    for key, texts in columns.items():
        for field, text in zip(dialog.findChildren(QLineEdit, f"tier_{key}"), texts, strict=True):
            field.setText(text)
    assert desk["message"].plain == "Plan 1 › Tier 2 › Up to (m³): The last tier must have no upper bound."
    dialog.findChildren(QLineEdit, "tier_up_to")[1].setText("")
    assert "tiers A and B are 1,260 yen apart" in desk["warnings"].plain
    dialog.findChildren(QLineEdit, "tier_base_unit")[1].setText("170")
    assert desk["warnings"].plain == ""
    desk.save()
    assert (desk["company"].currentText(), desk.total, desk["status"].text()) == (
        "みなとガス",
        "7,286 yen",
        "? Unconfirmed",
    )


def test_a_new_revision_starts_from_the_last(seat, location):
    desk = seat(when="2026-04")
    desk.menu("edit_tariff")
    desk.fill(revision_from="2026/4", revision_source="made up", tier_basic="820")
    assert desk.column("preview_table", 2)[:2] == ["820", "1,329"]
    desk.save()
    desk.fill(usage="0")
    assert desk.total == "820 yen"
    assert catalog_at(location).tariff_text("bushu").startswith(BUNDLED.tariff_text("bushu"))


@pytest.mark.parametrize("company", ["akishima-old", "hirosaki", "keiyo", "osaka", "minato"])
def test_the_editor_holds_all_that_the_format_does(seat, location, company):
    fixture = ROOT / "tests" / "fixtures" / "format-1" / "companies" / "minato.toml"
    (location.path / "companies" / "minato.toml").write_bytes(fixture.read_bytes())
    before = catalog_at(location).tariff_text(company)
    desk = seat(company)
    desk.menu("edit_tariff")
    desk["revision"].setCurrentIndex(1)
    desk.fill(company_name="改名")
    desk.save()
    assert catalog_at(location).tariff_text(company).decode() == re.sub(
        r'name = ".*?"', 'name = "改名"', before.decode(), count=1
    )


def test_hiding_companies(seat):
    desk = seat(None)
    desk.menu("companies")
    for position in range(7):
        desk["companies"].item(position).setCheckState(Qt.CheckState.Unchecked)
    desk.save()
    desk.menu("next_caller")
    assert (desk["company"].count(), desk.desk.call.company) == (1, "tokyo")


def test_choosing_the_data_folder(seat, tmp_path):
    desk = seat()
    desk.menu("folder")
    desk.fill(folder_path=str(tmp_path / "共有"))
    desk.save()
    assert "cannot be reached" in desk["message"].plain
    (tmp_path / "共有").mkdir()
    desk.save()
    assert (desk.dialog, load_settings().data_folder) == (None, str(tmp_path / "共有"))


def test_checking_a_table_and_stopping(seat):
    desk = seat("hirosaki", "2016-07")
    desk.menu("check")
    paste(desk, "使用量\t料金\n22\t7,172\n23\t7,469")
    assert (desk.column("differences", 2), desk.column("differences", 6)) == (["23"], ["priced on tier A"])
    desk.dialog.take(b"usage,bill\n" + b"32,9744\n" * 3_000_000)
    desk["stop"].click()
    desk.settle()
    assert (desk["message"].plain, desk.column("differences", 2)) == ("The check was stopped.", [])


def test_printing_and_saving_a_document(seat, tmp_path, monkeypatch):
    desk = seat()
    dialog = desk.menu("notice")
    desk.choose("document_language", "日本語")
    desk["era"].click()
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    dialog.print_on(printer)
    monkeypatch.setattr("gasdesk.ui.office.printing.ask_save_path", lambda *arguments: tmp_path / "saved.pdf")
    desk.click("save")
    for name in ("printed.pdf", "saved.pdf"):
        pages = PdfReader(tmp_path / name).pages
        assert (len(pages), "令和6年6月" in re.sub(r"\s", "", pages[0].extract_text())) == (2, True)


def test_f1_lists_the_keys(seat):
    desk = seat()
    desk.press("F1")
    assert {"F5", "Next caller", "Ctrl+8", "F11"} <= {label.text() for label in desk.dialog.findChildren(QLabel)}
