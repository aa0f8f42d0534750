"""Random tariffs against a model in fractions that shares no code with gasdesk."""

from decimal import Decimal
from fractions import Fraction as F
from math import ceil, floor

from hypothesis import given
from hypothesis import strategies as st

from gasdesk.billing.audit import plain_total
from gasdesk.billing.bill import bill_for
from gasdesk.billing.compare import compare
from gasdesk.billing.lookup import look_up
from gasdesk.billing.period import Period
from tests.support import BUNDLED, figures, made_up, month


def decimals(low, high, places):
    return st.integers(round(low * 10**places), round(high * 10**places)).map(
        lambda n: f"{Decimal(n).scaleb(-places):f}"
    )


def rules(*steps):
    return st.sampled_from(
        ["none", *(f"{mode} {step}" for mode in ("half-up", "down", "up", "floor") for step in steps)]
    )


TARIFFS = st.fixed_dictionaries(
    {
        "tax": st.sampled_from(["0.08", "0.10"]),
        "included": st.booleans(),
        "method": st.sampled_from(["per-m3", "price-steps", "none"]),
        "meter": st.sampled_from(["1", "0.1"]),
        "base": st.integers(30000, 100000),
        "cap": st.none() | st.integers(100000, 150000),
        "weights": st.dictionaries(
            st.sampled_from(["lng", "lpg", "propane", "butane"]), decimals(0.01, 1, 4), min_size=1
        ),
        "k": decimals(0.07, 0.22, 3),
        "rounding": st.tuples(rules(10, 1), rules(100, 10), rules("0.01", "0.0001"), rules("0.01")),
        "bounds": st.lists(st.integers(1, 300), max_size=4, unique=True).map(sorted),
        "prices": st.lists(st.tuples(decimals(0, 9000, 2), decimals(300, 600, 2)), min_size=5, max_size=5),
        "percent": st.tuples(decimals(0, 15, 1), st.sampled_from(["floor 1", "half-up 1", "up 10"])),
    }
)
PRICES = st.fixed_dictionaries(
    {**dict.fromkeys(("lng", "lpg", "propane", "butane"), st.integers(10000, 200000)), "subsidy": decimals(0, 30, 1)}
)
COUNTS = st.integers(0, 400) | st.integers(0, 9_999_999)
PERIODS = st.none() | st.builds(Period, st.integers(1, 60), st.sampled_from(["regular", "start", "stop"]))


def revision_text(t, start):
    bounds = [f"up_to = {bound}, " for bound in t["bounds"]] + [""]
    tiers = (
        f'{{ name = "T{n}", {bound}basic = {t["prices"][n][0]}, base_unit = {t["prices"][n][1]} }}'
        for n, bound in enumerate(bounds)
    )
    stages = zip(("average", "change", "adjustment", "unit"), t["rounding"], strict=True)
    return f"""
[[revision]]
from = "{start}"
tax_rate = {t["tax"]}
tax_included = {str(t["included"]).lower()}
subsidy = "{t["method"]}"
meter_step = {t["meter"]}
rounding = {{ {", ".join(f'{stage} = "{rule}"' for stage, rule in stages)} }}
plan = [{{ id = "p", name = "p", tiers = [{", ".join(tiers)}] }}]
discount = [{{ id = "d", name = "d", percent = {t["percent"][0]}, cap = 2619, rounding = "{t["percent"][1]}" }}]
[revision.adjustment]
base_price = {t["base"]}
per_100_yen = {t["k"]}
weights = {{ {", ".join(f"{name} = {weight}" for name, weight in t["weights"].items())} }}
{f"cap = {t['cap']}" if t["cap"] else ""}
"""


def book_of(*months):
    text = 'format = 1\nname = "x"' + "".join(revision_text(tariff, start) for start, tariff, _prices in months)
    return made_up(text, {start: prices for start, _tariff, prices in months})


def rounded(value, rule):
    if rule == "none":
        return value
    mode, step = rule.split()
    units, sign = abs(value) / F(step), -1 if value < 0 else 1
    whole = {
        "half-up": sign * floor(units + F(1, 2)),
        "down": sign * floor(units),
        "up": sign * ceil(units),
        "floor": floor(sign * units),
    }
    return whole[mode] * F(step)


def model(t, prices, usage, period, discounted):
    gross = 1 + F(t["tax"])
    average = rounded(sum(prices[name] * F(weight) for name, weight in t["weights"].items()), t["rounding"][0])
    change = rounded(min(average, t["cap"] or average) - t["base"], t["rounding"][1])
    subsidy = 0 if t["method"] == "none" else F(prices["subsidy"])
    if t["method"] == "price-steps":
        change, subsidy = change - 100 * ceil(subsidy / (F(t["k"]) * gross)), 0
    elif not t["included"]:
        subsidy = F(ceil(subsidy / gross * 100), 100)
    adjustment = rounded(F(change) / 100 * F(t["k"]) * (gross if t["included"] else 1), t["rounding"][2])
    prorated = period and not (24 if period.kind == "regular" else 29) < period.days < (
        99 if period.company_caused else 36
    )
    share = F(period.days, 30) if prorated else 1
    basic, unit = map(F, t["prices"][sum(usage / share > bound for bound in t["bounds"])])
    unit = rounded(unit + adjustment - subsidy, t["rounding"][3])
    total = max(floor(F(floor(basic * share * 100), 100) + unit * usage), 0)
    total += 0 if t["included"] else floor(total * (gross - 1))
    if discounted and usage:
        total -= min(rounded(total * F(t["percent"][0]) / 100, t["percent"][1]), 2619, total)
    return unit, total


@given(TARIFFS, PRICES, COUNTS, PERIODS, st.booleans())
def test_bills_agree_with_the_model(tariff, prices, count, period, discounted):
    rates = book_of(("2024-06", tariff, prices)).rates(month("2024-06"))
    usage = count * Decimal(tariff["meter"])
    bill = bill_for(rates, usage, rates.revision.discounts if discounted else (), period)
    assert (F(bill.tier.unit), F(bill.total)) == model(tariff, prices, F(usage), period, discounted)
    assert F(plain_total(rates, usage)) == model(tariff, prices, F(usage), None, False)[1]


@given(TARIFFS, PRICES, TARIFFS, PRICES, COUNTS, COUNTS, PERIODS)
def test_each_cause_is_a_difference_of_real_bills_and_they_add_up(old, old_prices, new, new_prices, was, now, period):
    book = book_of(("2024-05", old, old_prices), ("2024-06", new, new_prices))
    later = book.rates(month("2024-06"))
    comparison = compare(
        bill_for(later, Decimal(now), later.revision.discounts, period), book.rates(month("2024-05")), Decimal(was)
    )
    steps = [
        (old, old_prices, was, None),
        (old, old_prices, now, period),
        (old, {**new_prices, "subsidy": old_prices["subsidy"]}, now, period),
        (old, {**new_prices, "subsidy": 0 if new["method"] == "none" else new_prices["subsidy"]}, now, period),
        (new, new_prices, now, period),
    ]
    totals = [model(tariff, prices, F(usage), days, True)[1] for tariff, prices, usage, days in steps]
    assert [F(cause) for cause in comparison.causes.values()] == [totals[n + 1] - totals[n] for n in range(4)]
    assert sum(comparison.causes.values()) == comparison.difference


@given(TARIFFS, PRICES, COUNTS, PERIODS, st.booleans())
def test_looking_up_any_bill_finds_its_usage(tariff, prices, count, period, discounted):
    book = book_of(("2024-06", tariff, prices))
    rates = book.rates(month("2024-06"))
    usage, discounts = count * Decimal(tariff["meter"]), rates.revision.discounts if discounted else ()
    lookup = look_up(book, rates, bill_for(rates, usage, discounts, period).total, discounts, period)
    assert lookup.exact
    assert usage in [match.bill.usage for match in lookup.matches]


@given(st.sampled_from(BUNDLED.ids), st.data())
def test_causes_add_up_between_any_bundled_months(company, data):
    known = list(BUNDLED.book(company).known_rates())
    earlier, later = data.draw(st.sampled_from(known)), data.draw(st.sampled_from(known))
    if data.draw(st.booleans()):
        later = BUNDLED.book(company).rates(later.month, trial=figures(adjustment=data.draw(decimals(-50, 50, 2))))
    comparison = compare(bill_for(later, Decimal(data.draw(COUNTS))), earlier, Decimal(data.draw(COUNTS)))
    assert sum(comparison.causes.values()) == comparison.later.total - comparison.earlier.total
