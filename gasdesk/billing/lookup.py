"""From an amount back to the usage."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import islice, pairwise
from typing import Literal, NamedTuple

from gasdesk.billing.bill import Bill, bill_for, same_discounts
from gasdesk.billing.meter import MAX_USAGE
from gasdesk.billing.payment import surcharge_on
from gasdesk.billing.period import Period
from gasdesk.billing.rates import Ratebook, Rates, Status, weakest
from gasdesk.billing.rounding import ZERO
from gasdesk.billing.tariff import Discount

Explanation = Literal["discount", "plan", "month", "late"]
# Only a unit price near zero gives many usages the same bill.
_MOST_TRIED_PER_TIER = 200


class Match(NamedTuple):
    bill: Bill
    explanation: Explanation | None = None  # None for an exact match, else only a possibility


class Lookup(NamedTuple):
    rates: Rates
    amount: Decimal
    matches: tuple[Match, ...]
    below: Bill | None = None
    above: Bill | None = None

    @property
    def exact(self) -> bool:
        return bool(self.matches) and self.matches[0].explanation is None

    @property
    def status(self) -> Status:
        return weakest((self.rates.status, *(match.bill.rates.status for match in self.matches)))


def look_up(
    book: Ratebook, rates: Rates, amount: Decimal, discounts: Sequence[Discount] = (), period: Period | None = None
) -> Lookup:
    near = list(_bills_near(amount, rates, discounts, period))
    if exact := [Match(bill) for bill in near if bill.total == amount]:
        return Lookup(rates, amount, tuple(exact))
    below = max((bill for bill in near if bill.total < amount), key=_total, default=None)
    above = min((bill for bill in near if bill.total > amount), key=_total, default=None)
    possible = tuple(
        Match(bill, explanation)
        for explanation, other, chosen, price in _alternatives(book, rates, tuple(discounts))
        for bill in _bills_near(amount, other, chosen, period, price)
        if price(bill) == amount
    )
    return Lookup(rates, amount, possible, below, above)


def _total(bill: Bill) -> Decimal:
    return bill.total


def _alternatives(
    book: Ratebook, rates: Rates, discounts: tuple[Discount, ...]
) -> Iterator[tuple[Explanation, Rates, tuple[Discount, ...], Callable[[Bill], Decimal]]]:
    for choice in rates.revision.discount_choices:
        if choice != discounts:
            yield "discount", rates, choice, _total
    for plan in rates.revision.plans:
        if plan != rates.plan:
            yield "plan", rates.on_plan(plan), discounts, _total
    for offset in (-1, 1):
        if other := book.rates_if_known(rates.month.plus(offset), rates.plan.id):
            yield "month", other, same_discounts(other, discounts), _total
    terms = rates.revision.late_payment
    if terms and terms.scheme == "surcharge":
        yield "late", rates, discounts, lambda bill: bill.total + surcharge_on(bill, terms).amount


def _bills_near(
    amount: Decimal,
    rates: Rates,
    discounts: Sequence[Discount],
    period: Period | None,
    price: Callable[[Bill], Decimal] = _total,
) -> Iterator[Bill]:
    """Each tier's bills at and next to the amount. A bill can dip at a bound, so tiers are searched apart."""

    def bill(count: int) -> Bill:
        return bill_for(rates, count * rates.revision.meter_step, discounts, period)

    def priced(count: int) -> Decimal:
        return price(bill(count))

    counts = range(int(MAX_USAGE / rates.revision.meter_step) + 1)
    ends = (
        bisect_right(counts, tier.up_to, key=lambda count: bill(count).monthly_usage)
        for tier in rates.tiers
        if tier.up_to is not None
    )
    # A rounded percentage can step back a little within a tier, and gives nothing at 0 m³.
    slack = 3 * sum((discount.rounding.step for discount in discounts if discount.percent), ZERO)
    for start, end in pairwise(sorted({0, 1, *ends, len(counts)})):
        stretch = counts[start:end] if bill(start).tier.unit >= 0 else counts[start:end][::-1]
        low = bisect_left(stretch, amount - slack, key=priced)
        high = bisect_right(stretch, amount + slack, lo=low, key=priced)
        yield from map(bill, islice(stretch[max(low - 1, 0) : high + 1], _MOST_TRIED_PER_TIER))
