"""Dialogs for the work between calls: data, documents and help."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from gasdesk.ui.office import check, folder, help, history, prices, printing, register, tariff_editor
from gasdesk.ui.state import Desk

if TYPE_CHECKING:
    from gasdesk.ui.window import MainWindow

OPENERS: dict[str, Callable[["MainWindow", Desk], object]] = {
    "statement": printing.StatementDialog,
    "notice": printing.NoticeDialog,
    "quick_table": printing.QuickTableDialog,
    "check": check.CheckDialog,
    "register": register.RegisterDialog,
    "import": prices.ImportDialog,
    "export": prices.export_prices,
    "edit_tariff": lambda window, desk: tariff_editor.TariffEditor(window, desk, desk.call.company),
    "add_company": lambda window, desk: tariff_editor.TariffEditor(window, desk, None),
    "companies": folder.CompaniesDialog,
    "history": history.HistoryDialog,
    "folder": folder.FolderDialog,
    "keys": lambda window, desk: help.KeysDialog(window, desk, window.commands),
    "guide": help.GuideDialog,
    "about": help.AboutDialog,
}
