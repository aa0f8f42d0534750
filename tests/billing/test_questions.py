"""The worked examples of docs/calculation.md, and the cases around them."""

from datetime import date
from decimal import Decimal as D

import pytest

from gasdesk.billing.bill import bill_for
from gasdesk.billing.compare import compare
from gasdesk.billing.lookup import look_up
from gasdesk.billing.meter import read_meter
from gasdesk.billing.payment import payment_for
from gasdesk.billing.period import Period, days_between
from gasdesk.billing.plans import compare_plans
from tests.support import BUNDLED, MINATO, PERCENT, figures, made_up, month, rates

SURCHARGE = '[revision.late_payment]\nscheme = "surcharge"\ndays = 20\npercent = 3\n'


def at_base(text=MINATO):
    return made_up(text).rates(month("2024-06"), trial=figures(adjustment=0, subsidy=0))


def test_a_bound_belongs_to_its_tier_and_no_usage_pays_the_basic_charge():
    bills = [bill_for(rates("bushu", "2024-06"), D(usage)) for usage in (0, 20, 21, 32)]
    assert [(bill.tier.name, bill.total) for bill in bills] == [("A", 814), ("A", 4981), ("B", 5162), ("B", 7170)]
    assert bills[-1].tax == 651


@pytest.mark.parametrize(("usage", "total"), [(0, 800), (30, 6500 - 195), (1000, 171400 - 2619)])
def test_a_capped_percentage_discount(usage, total):
    worked = at_base(MINATO + PERCENT)
    assert bill_for(worked, D(usage), worked.revision.discounts).total == total


def test_a_flat_discount_and_never_a_negative_bill():
    keiyo = rates("keiyo", "2016-07")
    assert bill_for(keiyo, D(32), keiyo.revision.discounts).total == 5219 - 54
    huge = at_base(MINATO + '[[revision.discount]]\nid = "a"\nname = "a"\nyen = 9000')
    assert bill_for(huge, D(1), huge.revision.discounts).total == 0
    assert bill_for(rates("bushu", "2024-06", subsidy=900), D(30)).total == 0


@pytest.mark.parametrize(
    ("company", "earlier", "later", "usage", "bills", "causes"),
    [
        ("keiyo", "2016-06", "2016-07", 32, (5296, 5219), [0, -84, 0, 7]),
        ("bushu", "2024-05", "2024-06", 32, (6974, 7170), [0, -44, 240, 0]),
        ("bushu", "2016-07", "2016-08", 34, (5968, 5884), [0, -92, 0, 8]),
    ],
)
def test_why_a_bill_changed(company, earlier, later, usage, bills, causes):
    comparison = compare(bill_for(rates(company, later), D(usage)), rates(company, earlier))
    assert (comparison.earlier.total, comparison.later.total) == bills
    assert list(comparison.causes.values()) == causes


def test_a_new_formula_with_only_a_published_adjustment_shows_fuel_and_tariff_as_one():
    comparison = compare(bill_for(rates("tokyo", "2022-11"), D(30)), rates("tokyo", "2022-09"))
    # 1,056 + (130.46 + 49.71) × 30 = 6,461, against 5,886 at the cap.
    assert comparison.fuel_includes_tariff
    assert comparison.causes == {"usage": 0, "fuel": 6461 - 5886, "subsidy": 0, "tariff": 0}


def test_readings_drop_fractions_each_and_never_guess_a_rollover():
    assert read_meter(D("1234.9"), D("1266.1"), D(1)).usage == 32
    assert read_meter(D("12.39"), D("15.61"), D("0.1")).usage == D("3.3")
    assert read_meter(D(9990), D(22), D(1)) is None
    assert read_meter(D(9990), D(22), D(1), rolled_over=True).usage == 32


def test_a_move_in_of_twelve_days():
    days = days_between(date(2025, 12, 1), date(2025, 12, 12), "start")
    bill = bill_for(rates("bushu", "2025-12"), D(10), period=Period(days, "start"))
    assert (days, bill.monthly_usage, bill.tier.name, bill.basic, bill.total) == (12, 25, "B", D("531.60"), 2303)


@pytest.mark.parametrize(
    ("kind", "prorated"), [("regular", [24, 36]), ("start", [24, 25, 29, 36]), ("stop", [24, 25, 29, 36])]
)
def test_which_periods_are_prorated(kind, prorated):
    assert [
        days for days in (24, 25, 29, 30, 35, 36) if bill_for(at_base(), D(9), period=Period(days, kind)).prorated
    ] == prorated
    assert not bill_for(at_base(), D(9), period=Period(40, kind, company_caused=True)).prorated


def bill_of_4500_net(terms=""):
    return bill_for(at_base(MINATO.replace("= true", "= false").replace("basic = 800", "basic = 4500") + terms), D(0))


def test_the_late_payment_price():
    bill = bill_for(at_base(MINATO.replace("basic = 800", "basic = 4500") + SURCHARGE), D(0))
    assert [payment_for(bill, date(2024, 1, 10), date(2024, 1, day)).late_charge for day in (30, 31)] == [0, 135]
    # Without tax: 4,635 + 463 less 4,500 + 450.
    assert payment_for(bill_of_4500_net(SURCHARGE), date(2024, 1, 10), date(2024, 1, 31)).late_charge == 148


@pytest.mark.parametrize(("day", "charge"), [(13, 0), (19, 0), (20, 13), (23, 17)])
def test_interest(day, charge):
    payment = payment_for(bill_of_4500_net(), date(2024, 1, 10), date(2024, 2, day))
    assert (payment.due, payment.late_charge) == (date(2024, 2, 9), charge)


@pytest.mark.parametrize(
    ("read", "due"),
    [
        ("2024-06-13", "2024-07-16"),
        ("2024-12-01", "2025-01-06"),
        ("2026-04-03", "2026-05-07"),
        ("2026-08-20", "2026-09-24"),
    ],
)
def test_a_due_date_moves_past_weekends_holidays_and_the_new_year(read, due):
    assert str(payment_for(bill_of_4500_net(), date.fromisoformat(read)).due) == due


def test_a_bill_that_dips_at_a_bound_is_found_on_both_sides():
    text = MINATO.replace("basic = 1400", "basic = 1030")
    assert [match.bill.usage for match in look_up(made_up(text), at_base(text), D(4600)).matches] == [19, 21]


@pytest.mark.parametrize(
    ("company", "when", "amount", "explanation"),
    [
        ("keiyo", "2016-07", 5165, "discount"),
        ("bushu", "2024-06", 6974, "month"),
        ("hirosaki", "2016-07", 10036, "late"),
        ("akishima-old", "2024-07", 6889, "plan"),
    ],
)
def test_ordinary_explanations_of_an_amount(company, when, amount, explanation):
    lookup = look_up(BUNDLED.book(company), rates(company, when), D(amount))
    assert not lookup.exact
    assert (32, explanation) in [(match.bill.usage, match.explanation) for match in lookup.matches]
    assert lookup.below.total < amount < lookup.above.total
    assert lookup.above.usage - lookup.below.usage == 1


def test_plans_over_months_name_those_without_prices():
    usages = {month(when): D(50) for when in ("2024-07", "2024-08")}
    comparison = compare_plans(BUNDLED.book("akishima-old"), rates("akishima-old", "2024-07"), usages)
    # 1,980 + 153.43 × 50 and 1,144 + 187.92 × 50.
    assert [(option.plan.id, option.total) for option in comparison.options] == [
        ("floor-heating", 9651),
        ("general", 10540),
    ]
    assert comparison.unpriced == (month("2024-08"),)
