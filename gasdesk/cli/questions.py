"""Commands that answer callers' questions."""

from typing import Any

import click

from gasdesk.billing.bill import Bill, bill_for, discounts_named, without_subsidy
from gasdesk.billing.compare import Comparison, compare, compare_next
from gasdesk.billing.lookup import look_up
from gasdesk.billing.missing import NoPrices
from gasdesk.billing.payment import payment_for
from gasdesk.billing.plans import compare_plans
from gasdesk.cli.options import Subject, discount_option, json_flag, month_command, period_options, read_period
from gasdesk.cli.output import print_answers
from gasdesk.text import formats
from gasdesk.text.answers.amount import amount_answer
from gasdesk.text.answers.bill import bill_answer, readings_answer, subsidy_answer
from gasdesk.text.answers.change import comparison_answer, next_month_answer, subsidy_ahead
from gasdesk.text.answers.payment import payment_answer
from gasdesk.text.answers.period import period_answer
from gasdesk.text.answers.plans import plans_answer
from gasdesk.text.dates import mid_month, parse_date, parse_month
from gasdesk.text.i18n import _
from gasdesk.text.inputs import check_paid_after, meter_span, metered_usage, parse_usages
from gasdesk.text.numbers import parse_amount, parse_reading
from gasdesk.text.problems import Refusal, explain

usage_argument = click.argument("usage")


def _bill_keys(bill: Bill) -> dict[str, object]:
    return {
        "usage": bill.usage,
        "tier": bill.tier.name,
        "basic": bill.basic,
        "unit": bill.tier.unit,
        "discount": bill.before_discounts - bill.total,
        "prorated": bill.prorated,
        "total": bill.total,
        "tax": bill.tax,
    }


def _comparison_keys(comparison: Comparison) -> dict[str, object]:
    return {
        "total": comparison.later.total,
        "earlier_month": comparison.earlier.rates.month,
        "earlier_total": comparison.earlier.total,
        "difference": comparison.difference,
        "causes": comparison.causes,
        "fuel_includes_tariff": comparison.fuel_includes_tariff,
    }


@month_command("bill", _("The bill for a usage, with proration and late payment."))
@usage_argument
@discount_option
@period_options
@click.option("--read-on", metavar="DATE", help=_("The day of the reading, for the due date."))
@click.option("--paid-on", metavar="DATE", help=_("The day of payment, for the late charge."))
@json_flag
def bill(
    subject: Subject,
    usage: str,
    discounts: tuple[str, ...],
    read_on: str | None,
    paid_on: str | None,
    as_json: bool,
    **period: Any,
) -> None:
    bill = subject.bill(usage, discounts, read_period(subject.month, **period))
    answers, payment = [bill_answer(bill)], None
    if bill.period:
        answers.append(period_answer(bill, bill.period))
    if (reading := read_on or (paid_on and period["last"])) is not None:
        read = parse_date(reading, mid_month(subject.month))
        paid = None if paid_on is None else check_paid_after(read, parse_date(paid_on, read))
        payment = payment_for(bill, read, paid)
        answers.append(payment_answer(payment))
    elif paid_on is not None:
        raise Refusal(_("--paid-on needs --read-on."))
    terms = {
        "days": bill.period and bill.period.days,
        "due": payment and payment.due,
        "late_charge": payment and payment.late_charge,
    }
    print_answers(bill.rates, answers, as_json, _bill_keys(bill) | terms)


@month_command("compare", _("Why a bill differs from an earlier one."))
@usage_argument
@click.option("--with", "other", metavar="MONTH", help=_("The month to compare with, if not the one before."))
@click.option("--with-usage", metavar="N", help=_("That month's usage, if not the same."))
@discount_option
@period_options
@json_flag
def compare_command(
    subject: Subject,
    usage: str,
    other: str | None,
    with_usage: str | None,
    discounts: tuple[str, ...],
    as_json: bool,
    **period: Any,
) -> None:
    bill = subject.bill(usage, discounts, read_period(subject.month, **period))
    month = subject.month.plus(-1) if other is None else parse_month(other)
    earlier = subject.book.rates(month, bill.rates.plan.id)
    comparison = compare(bill, earlier, None if with_usage is None else subject.usage(with_usage, month))
    print_answers(bill.rates, [comparison_answer(comparison)], as_json, _comparison_keys(comparison))


@month_command("next", _("Next month's bill beside this one. Trial values are for next month."))
@usage_argument
@discount_option
@json_flag
def next_command(subject: Subject, usage: str, discounts: tuple[str, ...], as_json: bool) -> None:
    bill = subject._replace(trial={}).bill(usage, discounts)
    month = subject.month.plus(1)
    try:
        rates = subject.book.rates(month, bill.rates.plan.id, subject.trial)
    except NoPrices as missing:
        ahead = subsidy_ahead(bill.rates, subject.book.stored(month).get("subsidy"))
        raise Refusal(formats.sentences([explain(missing), ahead])) from None
    comparison = compare_next(bill, rates)
    print_answers(rates, [next_month_answer(comparison)], as_json, _comparison_keys(comparison))


@month_command("subsidy", _("What the subsidy takes off a bill."))
@usage_argument
@discount_option
@json_flag
def subsidy(subject: Subject, usage: str, discounts: tuple[str, ...], as_json: bool) -> None:
    bill = subject.bill(usage, discounts)
    full = without_subsidy(bill).total
    keys = {
        "total": bill.total,
        "subsidy": bill.rates.subsidy.stated,
        "off": full - bill.total,
        "without_subsidy": full,
    }
    print_answers(bill.rates, [subsidy_answer(bill)], as_json, keys)


@month_command("readings", _("The usage and the bill from meter readings."))
@click.argument("previous")
@click.argument("current")
@click.option("--exchange", nargs=2, metavar="OLD NEW", help=_("The old meter's last reading and the new one's first."))
@click.option("--rolled-over", is_flag=True, help=_("The dial went round"))
@discount_option
@json_flag
def readings(
    subject: Subject,
    previous: str,
    current: str,
    exchange: tuple[str, str] | None,
    rolled_over: bool,
    discounts: tuple[str, ...],
    as_json: bool,
) -> None:
    rates = subject.rates()
    dials = [parse_reading(text) for text in (previous, *(exchange or ()), current)]
    spans = [
        meter_span(*pair, rates.revision.meter_step, rolled_over) for pair in zip(dials[::2], dials[1::2], strict=True)
    ]
    bill = bill_for(rates, metered_usage(spans), discounts_named(rates, discounts))
    print_answers(rates, [bill_answer(bill), readings_answer(spans, bill)], as_json, _bill_keys(bill))


@month_command("find", _("The usage that gives an amount."))
@click.argument("amount")
@discount_option
@period_options
@json_flag
def find(subject: Subject, amount: str, discounts: tuple[str, ...], as_json: bool, **period: Any) -> None:
    rates = subject.rates()
    lookup = look_up(
        subject.book,
        rates,
        parse_amount(amount),
        discounts_named(rates, discounts),
        read_period(subject.month, **period),
    )
    matches = [
        {
            "month": match.bill.rates.month,
            "usage": match.bill.usage,
            "tier": match.bill.tier.name,
            "plan": match.bill.rates.plan.id,
            "discounts": [discount.id for discount in match.bill.discounts],
            "exact": match.explanation is None,
            "explanation": match.explanation,
        }
        for match in lookup.matches
    ]
    sides = {
        side: bill and {"usage": bill.usage, "total": bill.total}
        for side, bill in (("below", lookup.below), ("above", lookup.above))
    }
    print_answers(rates, [amount_answer(lookup)], as_json, {"exact": lookup.exact, "matches": matches, **sides})


@month_command("plans", _("Plans and discounts side by side, for up to twelve usages that end in the month."))
@click.argument("usages", nargs=-1, required=True)
@discount_option
@json_flag
def plans(subject: Subject, usages: tuple[str, ...], discounts: tuple[str, ...], as_json: bool) -> None:
    rates = subject.rates()
    by_month = parse_usages(" ".join(usages), subject.month, rates.revision.meter_step)
    comparison = compare_plans(subject.book, rates, by_month, discounts_named(rates, discounts))
    options = [
        {
            "plan": each.plan.id,
            "discounts": [one.id for one in each.discounts],
            "total": each.total,
            "current": each.current,
        }
        for each in comparison.options
    ]
    keys = {"options": options, "months": comparison.priced, "unpriced": comparison.unpriced}
    print_answers(rates, [plans_answer(comparison)], as_json, keys)


COMMANDS = (bill, compare_command, next_command, subsidy, readings, find, plans)
