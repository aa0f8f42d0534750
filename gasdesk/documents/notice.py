"""The monthly notice of rates."""

from gasdesk.billing.adjustment import per_step
from gasdesk.billing.bill import bill_for, tier_for
from gasdesk.billing.compare import Comparison, compare, household_bill
from gasdesk.billing.history import known_between, unit_points
from gasdesk.billing.month import Month
from gasdesk.billing.rates import Ratebook, Rates, weakest
from gasdesk.billing.rounding import ZERO
from gasdesk.documents.document import Document, HistoryChart, render, terms_notes
from gasdesk.text import formats, names, working
from gasdesk.text.answers.change import cause_lines
from gasdesk.text.formats import number, per_tonne, yen
from gasdesk.text.i18n import _
from gasdesk.text.rate_table import RateRow, paper_headings, rate_rows, rate_table_title

_CHART_MONTHS, _LEAST_CHART_MONTHS = 13, 6


def notice(book: Ratebook, rates: Rates) -> Document:
    previous = book.month_before(rates)
    months = [formats.month(rates.month), formats.month(rates.month.plus(-1))]
    bill = household_bill(rates)
    comparison = compare(bill, previous) if bill and previous else None
    rows = rate_rows(rates, previous)
    columns = slice(None) if previous else slice(-2)
    headings = [*paper_headings(), *(_("Unit price, {month}").format(month=each) for each in months), _("Change")]

    tier = tier_for(rates.tiers, rates.revision.household_usage or ZERO)
    first = rates.month.plus(1 - _CHART_MONTHS)
    series = [*known_between(book, rates.plan.id, first, rates.month.plus(-1)), rates]
    points = unit_points(series, tier.name, rates.revision.tax_included)
    first = max(first, min(points[0].month, rates.month.plus(1 - _LEAST_CHART_MONTHS)))
    axis = map(Month.from_ordinal, range(first.ordinal, rates.month.ordinal + 1))
    title = _("Gas rates for {month} readings").format(month=months[0])
    html = render(
        "notice.html",
        title,
        rates,
        lead=_lead(rates, previous, rows, months, comparison),
        table_title=rate_table_title(rates),
        headings=headings[columns],
        rows=[row.cells[columns] for row in rows],
        terms=terms_notes(rates) + working.rates_notes(rates),
        household=_household_table(rates, months, comparison),
        household_notes=_household_notes(rates, comparison),
        prices=_price_table(rates, previous, months),
        steps=working.adjustment_lines(rates),
        example=working.bill_formula(bill) + f" → {yen(bill.total)}" if bill else "",
        scheme=_scheme(rates),
        chart_title=_("Unit price history ({tier})").format(tier=names.tier(tier.name)) if len(points) > 1 else "",
    )
    status = weakest(each.status for each in (rates, previous) if each)
    return Document(
        title,
        html,
        status,
        chart=HistoryChart(points, {month: formats.year(month) for month in axis}),
    )


def _lead(
    rates: Rates, previous: Rates | None, rows: list[RateRow], months: list[str], comparison: Comparison | None
) -> list[str]:
    paragraphs = [_unit_change(rates, rows, months)]
    if previous and rates.revision.prices_differently(previous.revision):
        paragraphs.append(_("A revision of the tariff also takes effect with this month's readings."))
    if stated := rates.subsidy.stated:
        subsidy = _("The unit prices already reflect a government subsidy of {rate} yen per m³, including tax.")
        paragraphs.append(subsidy.format(rate=number(stated)))
    elif previous and previous.subsidy.stated and not rates.subsidy_assumed:
        paragraphs.append(_("The government subsidy ended with last month's readings."))
    if bill := household_bill(rates):
        difference = comparison.difference if comparison else None
        if difference is None:
            sentence = _("A standard household using {usage} a month pays {total}.")
        elif difference > 0:
            sentence = _(
                "A standard household using {usage} a month pays {total}, which is {amount} more than last month."
            )
        elif difference < 0:
            sentence = _(
                "A standard household using {usage} a month pays {total}, which is {amount} less than last month."
            )
        else:
            sentence = _("A standard household using {usage} a month pays {total}, the same as last month.")
        paragraphs.append(
            sentence.format(
                usage=formats.volume(bill.usage), total=yen(bill.total), amount=yen(abs(difference or ZERO))
            )
        )
    return paragraphs


def _unit_change(rates: Rates, rows: list[RateRow], months: list[str]) -> str:
    known = [row.change for row in rows if not row.with_tax and row.change is not None]
    changes = sorted(set(known), key=abs)
    if len(known) < len(rates.tiers):
        sentence = _("Our unit prices for {month} readings are as shown below.")
    elif changes == [0]:
        sentence = _("Our unit prices for {month} readings are unchanged from {last}.")
    elif min(changes) > 0:
        sentence = _("Our unit prices for {month} readings are {amount} per m³ ({basis}) higher than in {last}.")
    elif max(changes) < 0:
        sentence = _("Our unit prices for {month} readings are {amount} per m³ ({basis}) lower than in {last}.")
    else:
        sentence = _("Our unit prices for {month} readings change from {last} as shown below, depending on the tier.")
    sizes = [yen(abs(change), 2) for change in changes] or [""]
    spread = _("{first} or {last}") if len(sizes) == 2 else _("{first} to {last}")
    amount = spread.format(first=sizes[0], last=sizes[-1]) if len(sizes) > 1 else sizes[0]
    return sentence.format(month=months[0], last=months[1], amount=amount, basis=names.tax_basis(rates.revision))


def _household_table(rates: Rates, months: list[str], comparison: Comparison | None) -> list[list[str]]:
    bill = household_bill(rates)
    if bill is None:
        return []
    table = [[_("Usage"), months[0]], [formats.volume(bill.usage), yen(bill.total)]]
    if comparison:
        table[0] += [months[1], _("Difference")]
        table[1] += [yen(comparison.earlier.total), formats.signed_yen(comparison.difference)]
    return table


def _household_notes(rates: Rates, comparison: Comparison | None) -> list[str]:
    if comparison is None:
        return []
    parts = [f"{line.label} {line.value}" for line in cause_lines(comparison)[:-1] if line.tone != "muted"]
    notes = [_("The difference comes from: {parts}.").format(parts=formats.listed(parts))] if parts else []
    previous = comparison.earlier.rates
    if (
        comparison.causes["tariff"]
        and previous.revision is not rates.revision
        and previous.revision.formula == rates.revision.formula
    ):
        old, new = (
            bill_for(each.repriced(ZERO, None, ZERO), comparison.later.usage).total for each in (previous, rates)
        )
        at_base = _("At the base unit prices, with no adjustment, the revision takes this bill from {old} to {new}.")
        notes.append(at_base.format(old=yen(old), new=yen(new)))
    return notes


def _price_table(rates: Rates, previous: Rates | None, months: list[str]) -> list[list[str]]:
    if rates.steps is None:
        return []
    feedstocks = rates.revision.feedstocks
    labels = [
        "",
        _("Imports averaged"),
        *map(names.figure, feedstocks),
        _("Average price"),
        _("Base price"),
        _("Price change"),
    ]
    columns = [[*labels, _("Unit price adjustment")]]
    for each, month in zip((rates, previous), months, strict=True):
        if each and each.steps and each.revision.feedstocks == feedstocks:
            figures = (
                *(each.prices[name] for name in feedstocks),
                each.steps.average,
                each.steps.formula.base_price,
                each.steps.change,
            )
            columns.append(
                [
                    month,
                    formats.month_span(*each.month.window),
                    *map(per_tonne, figures),
                    formats.per_m3(each.adjustment),
                ]
            )
    return [list(row) for row in zip(*columns, strict=True)]


def _scheme(rates: Rates) -> list[str]:
    formula = rates.revision.formula
    account = [
        _("City gas is made mostly from imported fuel, so unit prices follow its import prices month by month."),
        _("Each month uses the trade statistics' average prices for the fifth to the third month before it."),
    ]
    if formula:
        rule = _(
            "For every 100 yen by which the average price differs from the base price of {base}, "
            "unit prices move by {step} ({basis})."
        )
        step = formats.per_m3(per_step(rates.revision, formula))
        account.append(
            rule.format(base=per_tonne(formula.base_price), step=step, basis=names.tax_basis(rates.revision))
        )
        if formula.cap is not None:
            account.append(
                _("To limit sharp rises, an average price above {cap} counts as {cap}.").format(
                    cap=per_tonne(formula.cap)
                )
            )
    return [*account, _("The adjustment does not change the basic charge.")]
