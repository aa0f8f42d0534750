"""Commands that write documents."""

from pathlib import Path
from typing import Any

import click

from gasdesk.billing.compare import compare
from gasdesk.cli.options import Subject, discount_option, month_command, period_options, read_period
from gasdesk.documents.notice import notice
from gasdesk.documents.quick_table import table_usages
from gasdesk.documents.saving import as_pdf, quick_table_makers, save_as
from gasdesk.documents.statement import statement
from gasdesk.text.formats import era_years
from gasdesk.text.i18n import _

output_option = click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(path_type=Path),
    help=_("The file; its extension chooses the format."),
)
era_flag = click.option("--era", is_flag=True, help=_("Era years (令和)"))


@month_command("notice", _("Write the monthly notice as a PDF."))
@output_option
@era_flag
def notice_command(subject: Subject, output: Path, era: bool) -> None:
    rates = subject.rates()
    with era_years(era):
        save_as(output, as_pdf(lambda: notice(subject.book, rates)))


@month_command("table", _("Write the quick table as PDF, xlsx or CSV."))
@output_option
@click.option("--from", "first", default="", metavar="M3", help=_("The first usage."))
@click.option("--to", "last", default="", metavar="M3", help=_("The last usage."))
@click.option("--step", default="", metavar="M3", help=_("The step between usages."))
@era_flag
def table(subject: Subject, output: Path, first: str, last: str, step: str, era: bool) -> None:
    rates = subject.rates()
    with era_years(era):
        save_as(output, quick_table_makers(rates, table_usages(rates, first, last, step)))


@month_command("statement", _("Write one caller's calculation as a PDF, with last month for comparison."))
@click.argument("usage")
@output_option
@discount_option
@period_options
@era_flag
def statement_command(
    subject: Subject, usage: str, output: Path, discounts: tuple[str, ...], era: bool, **period: Any
) -> None:
    bill = subject.bill(usage, discounts, read_period(subject.month, **period))
    previous = subject.book.month_before(bill.rates)
    with era_years(era):
        save_as(output, as_pdf(lambda: statement(bill, compare(bill, previous) if previous else None)))


COMMANDS = (notice_command, table, statement_command)
