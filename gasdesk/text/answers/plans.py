"""“Would another plan be cheaper?”"""

from gasdesk.billing.plans import PlanComparison
from gasdesk.text import formats, names
from gasdesk.text.formats import yen
from gasdesk.text.i18n import _, ngettext
from gasdesk.text.lines import Answer, Line, tone_of
from gasdesk.text.problems import Refusal


def plans_answer(comparison: PlanComparison) -> Answer:
    notes = []
    if comparison.unpriced:
        notes.append(_("Left out for lack of figures: {months}.").format(months=formats.months(comparison.unpriced)))
    if not comparison.options:
        raise Refusal(notes[0])
    current = next(option for option in comparison.options if option.current)
    best = comparison.options[0]
    lines = [Line(formats.months(comparison.priced), tone="muted")]
    for option in comparison.options:
        change = option.total - current.total
        beside = _("current") if option.current else formats.signed_yen(change)
        value = yen(option.total) + _(" ({detail})").format(detail=beside)
        tone = "plain" if option.current else tone_of(change)
        lines.append(Line(names.plan_with(option.plan, option.discounts), value, tone=tone))

    def say() -> list[str]:
        count, left_out = len(comparison.priced), len(comparison.unpriced)
        span = _("{count} months").format(count=count) if count > 1 else formats.spoken_month(comparison.priced[0])
        if len(comparison.options) == 1:
            verdict = _("I have no other plan or discount on file to compare it with.")
        elif best.current:
            verdict = _("No other plan or discount would be cheaper.")
        else:
            verdict = _("With {name} it would be {total}, which is {amount} less, if you meet its conditions.").format(
                name=names.plan_with(best.plan, best.discounts),
                total=yen(best.total),
                amount=yen(current.total - best.total),
            )
        gap = ngettext(
            "This leaves out {count} month that I have no rates for.",
            "This leaves out {count} months that I have no rates for.",
            left_out,
        )
        return [
            _("On your current plan, the cost for {span} is {total}.").format(span=span, total=yen(current.total)),
            verdict,
            gap.format(count=left_out) if left_out else "",
        ]

    return Answer(comparison.status, lines, say, notes)
