"""“What do I owe?”, “Is the subsidy in there?” and “My slip shows two readings.”"""

from collections.abc import Sequence

from gasdesk.billing.bill import Bill, without_subsidy
from gasdesk.billing.meter import Span
from gasdesk.text import formats
from gasdesk.text.formats import plain, volume, yen
from gasdesk.text.i18n import _
from gasdesk.text.lines import Answer, Line, change_line
from gasdesk.text.working import bill_lines, rates_notes


def bill_sentence(bill: Bill) -> str:
    if not bill.usage:
        sentence = _("Your {month} bill is {total}, as the basic charge applies even when no gas is used.")
    else:
        sentence = _("Your {month} bill for {usage} is {total}, including tax.")
    return sentence.format(
        month=formats.spoken_month(bill.rates.month), usage=volume(bill.usage), total=yen(bill.total)
    )


def bill_answer(bill: Bill) -> Answer:
    def say() -> list[str]:
        tax = _("Of that, {tax} is consumption tax.").format(tax=yen(bill.tax))
        return [bill_sentence(bill), tax]

    return Answer(bill.rates.status, bill_lines(bill), say, rates_notes(bill.rates))


def subsidy_answer(bill: Bill) -> Answer:
    rates, full = bill.rates, without_subsidy(bill)
    saved, stated = full.total - bill.total, rates.subsidy.stated
    lines = [
        Line(_("Government subsidy"), formats.per_m3(stated, 0)),
        Line(_("Bill without the subsidy"), yen(full.total)),
        change_line(_("Off this bill"), -saved, strong=True),
        Line(_("Gas bill (incl. tax)"), yen(bill.total)),
    ]

    def say() -> list[str]:
        month = formats.spoken_month(rates.month)
        if rates.revision.subsidy_method == "none":
            return [_("The government subsidy does not apply to your tariff."), bill_sentence(bill)]
        if rates.subsidy_assumed:
            return [bill_sentence(bill), _("This assumes no government subsidy, as we have no figure for it yet.")]
        if not stated:
            return [_("There is no government subsidy on {month} bills.").format(month=month), bill_sentence(bill)]
        figures = {"month": month, "rate": formats.number(stated), "saved": yen(saved), "total": yen(bill.total)}
        if not saved:
            first = _("The subsidy for {month} is {rate} yen for each m³ used, so it takes nothing off this bill.")
            return [first.format(**figures), bill_sentence(bill)]
        return [
            _("Your {month} bill of {total} already has {saved} taken off by the government subsidy.").format(
                **figures
            ),
            _("The subsidy is {rate} yen for each m³, and without it the bill would be {full}.").format(
                **figures, full=yen(full.total)
            ),
        ]

    return Answer(rates.status, lines, say, rates_notes(rates))


def readings_answer(spans: Sequence[Span], bill: Bill) -> Answer:
    labels = (_("Old meter"), _("New meter")) if len(spans) > 1 else (_("Meter"),)
    lines = [Line(label, volume(span.usage), _span_working(span)) for label, span in zip(labels, spans, strict=True)]

    def say() -> list[str]:
        if len(spans) > 1:
            first = _("Your meter was exchanged: {old} on the old one and {new} on the new one make {usage}.").format(
                old=volume(spans[0].usage), new=volume(spans[1].usage), usage=volume(bill.usage)
            )
        else:
            first = (
                _("Your meter's dial went round from {previous} to {current}, so you used {usage}.")
                if spans[0].rolled_over_at
                else _("Your meter went from {previous} to {current}, so you used {usage}.")
            ).format(previous=plain(spans[0].previous), current=plain(spans[0].current), usage=volume(bill.usage))
        return [first, bill_sentence(bill)]

    return Answer(bill.rates.status, [*lines, Line(_("Usage"), volume(bill.usage), strong=True)], say)


def _span_working(span: Span) -> str:
    lap = f"{plain(span.rolled_over_at)} + " if span.rolled_over_at else ""
    return f"{lap}{plain(span.current)} − {plain(span.previous)}"
