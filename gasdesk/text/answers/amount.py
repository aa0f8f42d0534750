"""“I was charged this much. Is that right?”"""

from gasdesk.billing.lookup import Lookup, Match
from gasdesk.text import formats, names
from gasdesk.text.formats import volume, yen
from gasdesk.text.i18n import _
from gasdesk.text.lines import Answer, Line

_MOST_SHOWN = 5


def amount_answer(lookup: Lookup) -> Answer:
    matches = lookup.matches[:_MOST_SHOWN]
    notes = []
    if more := len(lookup.matches) - len(matches):
        notes.append(_("More matches, not shown: {count}").format(count=more))
    if lookup.exact:
        lines = [
            Line(_("Matching usage"), volume(each.bill.usage), names.tier(each.bill.tier.name), strong=True)
            for each in matches
        ]
        return Answer(lookup.status, lines, lambda: _say_exact(lookup), notes)
    lines = [Line(_("No usage gives exactly {amount}").format(amount=yen(lookup.amount)), tone="up")]
    lines += [Line(volume(bill.usage), yen(bill.total)) for bill in (lookup.below, lookup.above) if bill]
    lines += [Line(_("Possibly: {case}").format(case=_case(each)), volume(each.bill.usage)) for each in matches]
    return Answer(lookup.status, lines, lambda: _say_inexact(lookup), notes)


def _case(match: Match) -> str:
    bill = match.bill
    if match.explanation == "discount":
        return (
            _("with {name}").format(name=names.discounts(bill.discounts))
            if bill.discounts
            else _("without the discount")
        )
    if match.explanation == "plan":
        return _("on the {name} plan").format(name=bill.rates.plan.name)
    if match.explanation == "month":
        return _("at the rates of {month}").format(month=formats.month(bill.rates.month))
    return _("at the late-payment price")


def _say_exact(lookup: Lookup) -> list[str]:
    usages = formats.spoken_list(
        (volume(each.bill.usage) for each in lookup.matches[:_MOST_SHOWN]), _("{first} or {last}")
    )
    return [
        _("The amount of {amount} is the {month} bill for {usage}.").format(
            amount=yen(lookup.amount), month=formats.spoken_month(lookup.rates.month), usage=usages
        ),
        _("Could you check that against the usage on your meter slip?"),
    ]


def _say_inexact(lookup: Lookup) -> list[str]:
    sides = [
        _("{total} for {usage}").format(total=yen(bill.total), usage=volume(bill.usage))
        for bill in (lookup.below, lookup.above)
        if bill
    ]
    last = _("Could you tell me the usage on your meter slip?")
    if lookup.matches:
        last = _("It may be the bill for {usage} {case}, so please let me check.").format(
            usage=volume(lookup.matches[0].bill.usage), case=_case(lookup.matches[0])
        )
    return [
        _("No usage comes to exactly {amount} at our {month} rates.").format(
            amount=yen(lookup.amount), month=formats.spoken_month(lookup.rates.month)
        ),
        _("The nearest would be {bills}.").format(bills=formats.spoken_list(sides, _("{first} or {last}"))),
        last,
    ]
