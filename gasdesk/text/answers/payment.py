"""“When is it due, and what if I'm late?”"""

from gasdesk.billing.month import Month
from gasdesk.billing.payment import Payment, surcharge_on
from gasdesk.text import formats
from gasdesk.text.answers.period import usual_rule_note, usual_rule_sentence
from gasdesk.text.formats import day, days, percent, yen
from gasdesk.text.i18n import _
from gasdesk.text.lines import Answer, Line


def payment_answer(payment: Payment) -> Answer:
    bill, terms = payment.bill, payment.terms
    usual = bill.rates.revision.late_payment is None
    counted = _("{days} from the day after the reading on {day}").format(
        days=days(terms.days), day=day(payment.read_on)
    )
    if payment.due != payment.nominal_due:
        counted = formats.listed([counted, _("moved past days off")])
    label = _("Early-payment price until") if terms.scheme == "surcharge" else _("Due date")
    lines = [Line(label, day(payment.due, year=True), counted)]
    if terms.grace_days:
        lines.append(Line(_("Nothing extra until"), day(payment.free_until)))
    if terms.scheme == "surcharge":
        lines.append(_surcharge_line(payment))
    if payment.paid_on and payment.late_charge is not None:
        working = ""
        if terms.scheme == "interest" and payment.paid_on > payment.free_until:
            working = f"{yen(bill.total - bill.tax)} × {percent(terms.percent)} × {days(payment.days_late or 0)}"
        label = _("Extra if paid on {day}").format(day=day(payment.paid_on))
        lines.append(Line(label, yen(payment.late_charge), working, "up" if payment.late_charge else "plain", True))
    notes = [usual_rule_note()] if usual else []
    if Month.of(payment.read_on) != bill.rates.month:
        notes.append(
            _("The reading date is not in {month}, the month of this bill.").format(
                month=formats.month(bill.rates.month)
            )
        )
    return Answer(bill.rates.status, lines, lambda: [*_say(payment), usual_rule_sentence() if usual else ""], notes)


def _surcharge_line(payment: Payment) -> Line:
    surcharge = surcharge_on(payment.bill, payment.terms)
    working = f"{yen(surcharge.base)} × {percent(payment.terms.percent)}"
    if not payment.bill.rates.revision.tax_included:
        working = _("{formula} + tax {tax}").format(formula=working, tax=yen(surcharge.amount - surcharge.untaxed))
    return Line(_("Late surcharge"), yen(surcharge.amount), working)


def _say(payment: Payment) -> list[str]:
    terms = payment.terms
    if payment.paid_on is None or payment.late_charge is None:
        if terms.scheme == "surcharge":
            late = _("After {free}, a late surcharge of {surcharge} is added to your next bill.")
        else:
            late = _("Nothing is added until {free}; after that, interest of {rate} a day runs from the due date.")
    elif not payment.late_charge:
        late = _("If you pay on {paid}, there is nothing extra to pay.")
    elif terms.scheme == "surcharge":
        late = _("If you pay on {paid}, a late surcharge of {charge} is added to your next bill.")
    else:
        late = _("If you pay on {paid}, there is interest of {charge} for {days}.")
    return [
        _("Your bill of {total} is due by {due}.").format(total=yen(payment.bill.total), due=day(payment.due)),
        late.format(
            free=day(payment.free_until),
            surcharge=yen(surcharge_on(payment.bill, terms).amount),
            rate=percent(terms.percent),
            paid=payment.paid_on and day(payment.paid_on),
            charge=payment.late_charge and yen(payment.late_charge),
            days=days(payment.days_late or 0),
        ),
    ]
