"""A calculation step by step, as the notices print it. It words the steps that results carry."""

from gasdesk.billing.adjustment import PRICE_STEP, FormulaSteps
from gasdesk.billing.bill import Bill, proration_terms
from gasdesk.billing.compare import compare, household_bill
from gasdesk.billing.rates import Rates
from gasdesk.text import formats, names
from gasdesk.text.formats import number, yen
from gasdesk.text.i18n import _
from gasdesk.text.lines import Line, tone_of


def adjustment_lines(rates: Rates) -> list[Line]:
    lines = _formula_lines(rates, rates.steps) if rates.steps else []
    if rates.origin == "typed":
        lines.append(Line(_("Typed adjustment"), yen(rates.adjustment, 2)))
    elif rates.origin == "published" and (rates.overruled or not rates.steps):
        detail = ""
        if rates.steps:
            detail = _("This one is used. It differs from the formula's by {difference}.").format(
                difference=formats.signed_yen(rates.adjustment - rates.steps.adjustment, 2)
            )
        lines.append(Line(_("Published adjustment"), yen(rates.adjustment, 2), detail))
    if rates.subsidy.stated:
        lines.append(Line(_("After subsidy"), yen(rates.subsidy.net_adjustment, 2), _subsidy_working(rates)))
    if rates.revision.rounding.unit.mode != "none":
        lines.append(Line(_("Unit price"), names.rounding_of(rates.revision.rounding.unit, False), tone="muted"))
    return lines


def _formula_lines(rates: Rates, steps: FormulaSteps) -> list[Line]:
    revision, formula = rates.revision, steps.formula
    rounding = revision.rounding
    weighted = " + ".join(f"{number(rates.prices[name])} × {weight:f}" for name, weight in formula.weights.items())
    tax = f" × {number(1 + revision.tax_rate, 2)}" if revision.tax_included else ""
    average = f"{weighted} = {number(steps.raw_average)}"
    change = f"{number(steps.counted_average)} − {number(formula.base_price)} = {number(steps.raw_change)}"
    adjustment = (
        f"{number(steps.change)} ÷ {PRICE_STEP} × {formula.per_100_yen:f}{tax} = {number(steps.raw_adjustment)}"
    )
    lines = [
        Line(_("Average price"), formats.per_tonne(steps.average), average, rule=names.rounding(rounding.average)),
        Line(
            _("Price change"),
            formats.per_tonne(steps.change),
            change,
            rule=names.rounding_of(rounding.change, steps.raw_change < 0),
        ),
        Line(
            _("Unit price adjustment"),
            yen(steps.adjustment, 2),
            adjustment,
            rule=names.rounding_of(rounding.adjustment, steps.raw_adjustment < 0),
        ),
    ]
    if steps.capped:
        detail = _("The average is above the cap, so the cap counts instead.")
        lines.insert(1, Line(_("Cap reached"), formats.per_tonne(steps.counted_average), detail, "up"))
    return lines


def _subsidy_working(rates: Rates) -> str:
    subsidy = rates.subsidy
    working = f"{number(rates.adjustment, 2)} − {number(subsidy.applied)}"
    if subsidy.price_steps is not None:
        return _("{working}; the subsidy of {subsidy} lowers the price change by {steps} steps of 100 yen").format(
            working=working, subsidy=formats.per_m3(subsidy.stated, 0), steps=number(subsidy.price_steps)
        )
    if not rates.revision.tax_included:
        return _("{working}; the subsidy of {subsidy} without tax, rounded up").format(
            working=working, subsidy=formats.per_m3(subsidy.stated, 0)
        )
    return working


def rates_notes(rates: Rates) -> list[str]:
    if rates.subsidy_assumed:
        return [_("No subsidy is on file for this month, so this trial assumes none.")]
    if rates.revision.subsidy_method == "none":
        return [_("The government subsidy does not apply to this tariff.")]
    return []


def source_lines(rates: Rates) -> list[Line]:
    sources = ((_("Tariff source"), rates.revision.source), (_("Price source"), rates.price_source))
    return [Line(label, detail=source, tone="muted") for label, source in sources if source]


def bill_formula(bill: Bill) -> str:
    """The whole bill in one line."""
    formula = f"{yen(bill.basic)} + {yen(bill.tier.unit, 2)} × {formats.volume(bill.usage)}"
    if not bill.rates.revision.tax_included:
        formula = _("{formula} + tax {tax}").format(formula=formula, tax=yen(bill.before_discounts - bill.charge))
    return formula + "".join(f" − {yen(amount)}" for amount in bill.discount_amounts)


def bill_lines(bill: Bill) -> list[Line]:
    revision = bill.rates.revision
    share = ""
    if bill.prorated and bill.period:
        share = f"{yen(bill.tier.basic)} × {bill.period.days} ÷ {proration_terms(revision).month_days}"
    lines = [
        Line(_("Usage"), formats.volume(bill.usage), names.tier(bill.tier.name)),
        Line(_("Basic charge"), yen(bill.basic), share),
        Line(
            _("Volume charge"),
            yen(bill.tier.unit * bill.usage),
            f"{formats.per_m3(bill.tier.unit)} × {formats.volume(bill.usage)}",
        ),
    ]
    if not revision.tax_included:
        lines.append(Line(_("Before tax"), yen(bill.charge), _("fractions of a yen dropped")))
        tax = bill.before_discounts - bill.charge
        lines.append(Line(_("Consumption tax"), yen(tax), formats.percent(revision.tax_rate * 100)))
    lines += [Line(each.name, yen(-amount)) for each, amount in zip(bill.discounts, bill.discount_amounts, strict=True)]
    detail = formats.listed([_("fractions of a yen dropped"), tax_contained(bill)])
    return [*lines, Line(_("Gas bill (incl. tax)"), yen(bill.total), detail, strong=True)]


def unit_price_line(bill: Bill) -> Line:
    net = bill.rates.subsidy.net_adjustment
    working = f"{number(bill.tier.base_unit, 2)} {'−' if net < 0 else '+'} {number(abs(net), 2)}"
    label = _("Unit price") + _(" ({detail})").format(detail=names.tier(bill.tier.name))
    return Line(
        label, formats.per_m3(bill.tier.unit), _("base unit price + adjustment: {working}").format(working=working)
    )


def tax_contained(bill: Bill) -> str:
    return _("{tax} is tax").format(tax=yen(bill.tax))


def household_line(rates: Rates, previous: Rates | None) -> Line | None:
    bill = household_bill(rates)
    if bill is None:
        return None
    label = _("Standard household ({usage})").format(usage=formats.volume(bill.usage))
    if previous is None:
        return Line(label, yen(bill.total))
    change = compare(bill, previous).difference
    return Line(label, with_change(yen(bill.total), formats.signed_yen(change)), tone=tone_of(change))


def with_change(value: str, change: str) -> str:
    return _("{value} ({change})").format(value=value, change=change)
