"""A document ready to be laid out, and the templates that make one."""

from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from gasdesk.billing.history import UnitPoint
from gasdesk.billing.month import Month
from gasdesk.billing.rates import Rates, Status
from gasdesk.bundle import RESOURCES
from gasdesk.text import formats, names
from gasdesk.text.i18n import _

if TYPE_CHECKING:
    import jinja2


class HistoryChart(NamedTuple):
    points: list[UnitPoint]
    years: dict[Month, str]  # every month of the axis, with its year as the document writes it


class Document(NamedTuple):
    title: str
    html: str
    status: Status
    one_page: bool = False
    chart: HistoryChart | None = None


@cache
def _templates() -> "jinja2.Environment":
    import jinja2

    loader = jinja2.FileSystemLoader(RESOURCES / "templates", encoding="utf-8")
    return jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)


def render(template: str, title: str, rates: Rates, **values: object) -> str:
    return (
        _templates()
        .get_template(template)
        .render(_=_, title=title, company=names.company(rates.company), plan=rates.plan.name, **values)
    )


def terms_notes(rates: Rates) -> list[str]:
    """How to get from the rate table to a bill, and the terms that the tariff file holds."""
    revision = rates.revision
    tax = formats.percent(revision.tax_rate * 100)
    if revision.tax_included:
        how = _("Bill = basic charge + unit price × usage, with fractions of a yen dropped. It includes {tax} tax.")
    else:
        how = _(
            "Basic charge + unit price × usage is worked out without tax, and {tax} tax is added. "
            "Fractions of a yen are dropped at both steps."
        )
    notes = [_("The one tier that the month's usage falls in prices all of it."), how.format(tax=tax)]
    for discount in revision.discounts:
        if discount.yen is not None:
            size = formats.yen(discount.yen)
        else:
            size = formats.percent(discount.percent or Decimal(0))
            if discount.cap is not None:
                size += _(" ({detail})").format(detail=_("at most {amount}").format(amount=formats.yen(discount.cap)))
        notes.append(_("{name} takes a further {size} off the bill.").format(name=discount.name, size=size))
    terms = revision.late_payment
    if terms and terms.scheme == "surcharge":
        late = _("Payment more than {days} after the reading costs {rate} more, added to the next bill.")
        notes.append(late.format(days=formats.days(terms.days + terms.grace_days), rate=formats.percent(terms.percent)))
    return notes
