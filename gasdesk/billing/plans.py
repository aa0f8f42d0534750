"""A company's plans and discounts side by side."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasdesk.billing.bill import bill_for, same_discounts
from gasdesk.billing.month import Month
from gasdesk.billing.rates import Ratebook, Rates, Status, weakest
from gasdesk.billing.rounding import ZERO
from gasdesk.billing.tariff import Discount, Plan

MAX_MONTHS = 12


class Option(NamedTuple):
    plan: Plan
    discounts: tuple[Discount, ...]
    total: Decimal
    current: bool


class PlanComparison(NamedTuple):
    options: tuple[Option, ...]  # cheapest first; empty if no month could be priced
    priced: tuple[Month, ...]
    unpriced: tuple[Month, ...]
    status: Status


def compare_plans(
    book: Ratebook, rates: Rates, usages: Mapping[Month, Decimal], discounts: Sequence[Discount] = ()
) -> PlanComparison:
    """A month counts only if every plan can be priced in it, so that all totals cover the same months."""
    plans = rates.revision.plans
    priced: dict[Month, dict[str, Rates]] = {}
    for month in sorted(usages):
        known = rates if month == rates.month else book.rates_if_known(month)
        by_plan = {plan.id: known.on_plan(plan) for plan in known.revision.plans} if known else {}
        if all(plan.id in by_plan for plan in plans):
            priced[month] = by_plan

    def option(plan: Plan, choice: tuple[Discount, ...]) -> Option:
        monthly = [by_plan[plan.id] for by_plan in priced.values()]
        total = sum((bill_for(each, usages[each.month], same_discounts(each, choice)).total for each in monthly), ZERO)
        return Option(plan, choice, total, plan == rates.plan and choice == current)

    current = same_discounts(rates, discounts)
    choices = dict.fromkeys((*rates.revision.discount_choices, current))
    options = [option(plan, choice) for plan in plans for choice in choices] if priced else []
    return PlanComparison(
        options=tuple(sorted(options, key=lambda each: (each.total, not each.current))),
        priced=tuple(priced),
        unpriced=tuple(month for month in sorted(usages) if month not in priced),
        status=weakest([by_plan[rates.plan.id].status for by_plan in priced.values()] or [rates.status]),
    )
