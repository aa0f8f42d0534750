"""Why a bill changed: one thing at a time, with a real bill after each step, so the causes add up."""

from decimal import Decimal
from typing import NamedTuple

from gasdesk.billing.adjustment import FormulaSteps, work_formula
from gasdesk.billing.bill import Bill, bill_for, same_discounts
from gasdesk.billing.rates import Rates, Status, weakest
from gasdesk.billing.rounding import ZERO
from gasdesk.billing.tariff import Revision


class Comparison(NamedTuple):
    earlier: Bill
    later: Bill
    causes: dict[str, Decimal]  # usage, fuel, subsidy, tariff
    fuel_includes_tariff: bool
    usage_assumed: bool

    @property
    def difference(self) -> Decimal:
        return self.later.total - self.earlier.total

    @property
    def status(self) -> Status:
        return weakest((self.earlier.rates.status, self.later.rates.status))


def compare(later: Bill, earlier_rates: Rates, earlier_usage: Decimal | None = None) -> Comparison:
    """Against an ordinary month's bill under the earlier rates: for the same usage, unless one is given."""
    usage = later.usage if earlier_usage is None else earlier_usage
    earlier = bill_for(earlier_rates, usage, same_discounts(earlier_rates, later.discounts))
    return compare_bills(earlier, later, usage_assumed=earlier_usage is None)


def compare_next(bill: Bill, next_rates: Rates) -> Comparison:
    """This bill against an ordinary month of the same usage under the next month's rates."""
    later = bill_for(next_rates, bill.usage, same_discounts(next_rates, bill.discounts))
    return compare_bills(bill, later, usage_assumed=True)


def compare_bills(earlier: Bill, later: Bill, usage_assumed: bool) -> Comparison:
    old = earlier.rates

    def total(rates: Rates) -> Decimal:
        return bill_for(rates, later.usage, earlier.discounts, later.period).total

    fuel = _later_fuel(old, later.rates)
    adjustment, steps = fuel or (old.adjustment, old.steps)
    after_usage = total(old)
    after_fuel = total(old.repriced(adjustment, steps, old.subsidy.stated))
    after_subsidy = total(old.repriced(adjustment, steps, later.rates.subsidy.stated))
    rest = later.total - after_subsidy
    causes = {
        "usage": after_usage - earlier.total,
        "fuel": after_fuel - after_usage if fuel else rest,
        "subsidy": after_subsidy - after_fuel,
        "tariff": rest if fuel else ZERO,
    }
    return Comparison(earlier, later, causes, fuel is None, usage_assumed)


def _later_fuel(old: Rates, new: Rates) -> tuple[Decimal, FormulaSteps | None] | None:
    """The later month's adjustment under the earlier tariff; None where it cannot be known."""
    if _formula_of(old.revision) == _formula_of(new.revision):
        return new.adjustment, new.steps
    steps = work_formula(old.revision, new.prices)
    return (steps.adjustment, steps) if steps else None


def _formula_of(revision: Revision) -> tuple[object, ...]:
    """All that an adjustment depends on besides the prices."""
    rounding = revision.rounding
    tax = revision.tax_rate if revision.tax_included else None
    return revision.formula, tax, rounding.average, rounding.change, rounding.adjustment


def household_bill(rates: Rates) -> Bill | None:
    usage = rates.revision.household_usage
    return None if usage is None else bill_for(rates, usage)
