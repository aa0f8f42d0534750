"""One caller's calculation, to post or fax."""

from gasdesk.billing.bill import Bill
from gasdesk.billing.compare import Comparison
from gasdesk.documents.document import Document, render
from gasdesk.text import formats, working
from gasdesk.text.answers.change import both_bills, cause_lines, comparison_answer
from gasdesk.text.answers.period import period_answer, usual_rule_sentence
from gasdesk.text.i18n import _


def statement(bill: Bill, comparison: Comparison | None) -> Document:
    rates = bill.rates
    title = _("How your gas bill for {month} is worked out").format(month=formats.month(rates.month))
    period = period_answer(bill, bill.period) if bill.period else None
    change = (
        comparison_answer(comparison)._replace(lines=both_bills(comparison) + cause_lines(comparison))
        if comparison
        else None
    )
    html = render(
        "statement.html",
        title,
        rates,
        total=formats.yen(bill.total),
        bill=working.bill_lines(bill),
        period=period,
        period_notes=[usual_rule_sentence()] if period and period.notes else [],
        steps=[*working.adjustment_lines(rates), working.unit_price_line(bill)],
        notes=working.rates_notes(rates),
        change=change,
    )
    return Document(title, html, comparison.status if comparison else rates.status, one_page=True)
