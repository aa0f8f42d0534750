"""The arguments that commands share, and what they resolve to."""

import sys
from collections.abc import Callable
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import click

from gasdesk.billing.bill import Bill, bill_for, discounts_named
from gasdesk.billing.month import Month
from gasdesk.billing.period import PERIOD_KINDS, Period, PeriodKind
from gasdesk.billing.rates import Figures, Ratebook, Rates
from gasdesk.billing.tariff import FEEDSTOCKS
from gasdesk.data.catalog import Catalog
from gasdesk.data.folder import Location, read_folder
from gasdesk.data.settings import load_settings, locate
from gasdesk.text import formats, names
from gasdesk.text.dates import mid_month, parse_date, parse_month
from gasdesk.text.i18n import _
from gasdesk.text.inputs import period_days
from gasdesk.text.numbers import parse_days, parse_figure, parse_usage
from gasdesk.text.problems import Refusal, concerning

_TRIAL = (*FEEDSTOCKS, "adjustment", "subsidy")
Body = TypeVar("Body", bound=Callable[..., Any])

json_flag = click.option("--json", "as_json", is_flag=True, help=_("Print JSON."))
discount_option = click.option("--discount", "discounts", multiple=True, metavar="ID", help=_("Apply a discount."))


class Session:
    def __init__(self, data: str | None, speech_language: str | None) -> None:
        self.location: Location = locate(data, load_settings())
        self.speech_language = speech_language

    @cached_property
    def catalog(self) -> Catalog:
        files = read_folder(self.location)[1]
        if self.location.is_named_but_absent():
            print(self.location.unmade_note(), file=sys.stderr)
        return Catalog(files)


class Subject(NamedTuple):
    """The company, month, plan and trial that a command is about."""

    book: Ratebook
    month: Month
    plan: str | None
    trial: Figures

    def rates(self) -> Rates:
        return self.book.rates(self.month, self.plan, self.trial)

    def usage(self, text: str, month: Month | None = None) -> Decimal:
        with concerning(_("Usage")):
            return parse_usage(text, self.book.revision(month or self.month).meter_step)

    def bill(self, usage: str, discounts: tuple[str, ...], period: Period | None = None) -> Bill:
        rates = self.rates()
        return bill_for(rates, self.usage(usage), discounts_named(rates, discounts), period)


def month_command(name: str, summary: str) -> Callable[[Callable[..., int | None]], click.Command]:
    """A command that starts with COMPANY MONTH and takes a plan and trial values. Its body gets a Subject."""

    def decorate(body: Callable[..., int | None]) -> click.Command:
        def call(company: str, month: str, plan: str | None, **values: Any) -> int | None:
            book = click.get_current_context().obj.catalog.book(company)
            trial = {}
            for figure in _TRIAL:
                if (text := values.pop(figure)) is not None:
                    with concerning(f"--{figure}"):
                        trial[figure] = parse_figure(figure, text)
            return body(Subject(book, parse_month(month), plan, trial), **values)

        parameters = [
            click.Argument(["company"]),
            click.Argument(["month"]),
            *click.command()(body).params,
            click.Option(["--plan"], metavar="ID", help=_("The plan, if not the first.")),
            *(
                click.Option(
                    [f"--{each}"], metavar="YEN", help=_("Trial value: {name}").format(name=names.figure(each))
                )
                for each in _TRIAL
            ),
        ]
        # So that -5 reaches the parser, which says what is wrong with it, and is not taken for an option.
        settings = {"ignore_unknown_options": True}
        return click.Command(name, settings, call, parameters, help=summary)

    return decorate


def period_options(body: Body) -> Body:
    for option in (
        click.option("--company-caused", is_flag=True, help=_("The company caused the long period")),
        click.option("--to", "last", metavar="DATE", help=_("The reading that ends the period.")),
        click.option("--from", "first", metavar="DATE", help=_("The previous reading, or the day of moving in.")),
        click.option("--period", "kind", type=click.Choice(PERIOD_KINDS), help=_("The kind of period.")),
        click.option("--days", metavar="N", help=_("The days in the period.")),
    ):
        body = option(body)
    return body


def read_period(
    month: Month, days: str | None, kind: PeriodKind | None, first: str | None, last: str | None, company_caused: bool
) -> Period | None:
    if (days, kind, first, last) == (None,) * 4 and not company_caused:
        return None
    kind = kind or "regular"
    if days is not None and first is None and last is None:
        with concerning("--days"):
            return Period(parse_days(days), kind, company_caused)
    if days is not None or first is None or last is None:
        raise Refusal(_("Give the period either as --days, or as both --from and --to."))
    reading = parse_date(last, mid_month(month))
    if Month.of(reading) != month:
        wrong = _("A reading on {day} is billed at the rates of {month}. Give that month.")
        raise Refusal(wrong.format(day=formats.day(reading, year=True), month=formats.month(Month.of(reading))))
    return Period(period_days(parse_date(first, reading), reading, kind), kind, company_caused)
