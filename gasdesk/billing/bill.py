"""The bill for a usage."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from math import floor
from typing import NamedTuple, TypeVar

from gasdesk.billing.missing import NoDiscount
from gasdesk.billing.period import Period
from gasdesk.billing.rates import Rates, TierRate
from gasdesk.billing.rounding import FLOOR_SEN, FLOOR_YEN, ZERO, exact
from gasdesk.billing.tariff import Discount, Proration, Revision, Tier

_USUAL_PRORATION = Proration()
AnyTier = TypeVar("AnyTier", Tier, TierRate)


class Bill(NamedTuple):
    rates: Rates
    usage: Decimal
    period: Period | None
    prorated: bool
    monthly_usage: Decimal  # what chose the tier
    tier: TierRate
    basic: Decimal
    charge: Decimal  # in the tariff's own tax basis
    before_discounts: Decimal
    discounts: tuple[Discount, ...]
    discount_amounts: tuple[Decimal, ...]
    total: Decimal
    tax: Decimal


def tier_for(tiers: Sequence[AnyTier], usage: Decimal) -> AnyTier:
    """One tier prices all of the usage, and an upper bound still belongs to its tier."""
    for tier in tiers[:-1]:
        if tier.up_to is not None and usage <= tier.up_to:
            return tier
    return tiers[-1]


def proration_terms(revision: Revision) -> Proration:
    return revision.proration or _USUAL_PRORATION


def add_tax(revision: Revision, charge: Decimal) -> Decimal:
    return charge if revision.tax_included else charge + floor(charge * revision.tax_rate)


def charge_for(basic: Decimal, unit: Decimal, usage: Decimal) -> Decimal:
    return Decimal(max(floor(basic + unit * usage), 0))


@exact
def bill_for(rates: Rates, usage: Decimal, discounts: Sequence[Discount] = (), period: Period | None = None) -> Bill:
    revision, terms = rates.revision, proration_terms(rates.revision)
    days = period.days if period and period.is_prorated(terms) else None
    monthly_usage = usage * terms.month_days / days if days else usage
    tier = tier_for(rates.tiers, monthly_usage)
    basic = FLOOR_SEN(tier.basic * days / terms.month_days) if days else tier.basic
    charge = charge_for(basic, tier.unit, usage)
    total = gross = add_tax(revision, charge)
    amounts = []
    for discount in discounts:
        amounts.append(min(_discount_amount(discount, gross, usage), total))
        total -= amounts[-1]
    if revision.tax_included or total != gross:
        tax = FLOOR_YEN(total * revision.tax_rate / (1 + revision.tax_rate))
    else:
        tax = gross - charge
    return Bill(
        rates,
        usage,
        period,
        bool(days),
        monthly_usage,
        tier,
        basic,
        charge,
        gross,
        tuple(discounts),
        tuple(amounts),
        total,
        tax,
    )


def _discount_amount(discount: Discount, bill: Decimal, usage: Decimal) -> Decimal:
    if discount.yen is not None:
        return discount.yen
    if not usage or discount.percent is None:
        return ZERO
    amount = discount.rounding(bill * discount.percent / 100)
    return amount if discount.cap is None else min(amount, discount.cap)


def discounts_named(rates: Rates, ids: Iterable[str]) -> tuple[Discount, ...]:
    offered = {discount.id: discount for discount in rates.revision.discounts}
    try:
        return tuple(offered[name] for name in dict.fromkeys(ids))
    except KeyError as unknown:
        raise NoDiscount(rates.month, unknown.args[0], *offered) from None


def same_discounts(rates: Rates, discounts: Iterable[Discount]) -> tuple[Discount, ...]:
    """A customer's discounts as another month's tariff has them; one that it lacks gives nothing."""
    ids = {discount.id for discount in discounts}
    return tuple(discount for discount in rates.revision.discounts if discount.id in ids)


def without_subsidy(bill: Bill) -> Bill:
    return bill_for(bill.rates.without_subsidy(), bill.usage, bill.discounts, bill.period)
