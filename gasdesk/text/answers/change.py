"""“Why is my bill higher?” and “What will it be next month?”"""

from decimal import Decimal

from gasdesk.billing.bill import Bill
from gasdesk.billing.compare import Comparison
from gasdesk.billing.missing import NoFigure
from gasdesk.billing.rates import Rates
from gasdesk.text import formats
from gasdesk.text.answers.bill import bill_sentence
from gasdesk.text.formats import number, yen
from gasdesk.text.i18n import _
from gasdesk.text.lines import Answer, Line, change_line
from gasdesk.text.problems import explain
from gasdesk.text.working import rates_notes


def comparison_answer(comparison: Comparison) -> Answer:
    lines = [_bill_line(comparison.earlier), *cause_lines(comparison)]
    return Answer(comparison.status, lines, lambda: _say(comparison, ahead=False), _notes(comparison))


def both_bills(comparison: Comparison) -> list[Line]:
    return [_bill_line(comparison.earlier), _bill_line(comparison.later)]


def next_month_answer(comparison: Comparison) -> Answer:
    causes = [line for line in cause_lines(comparison) if line.tone != "muted" or line.strong]
    lines = [*both_bills(comparison), *causes]
    return Answer(comparison.status, lines, lambda: _say(comparison, ahead=True), _notes(comparison))


def unknown_month_answer(bill: Bill, missing: NoFigure, next_subsidy: Decimal | None) -> Answer:
    """Next month has no figures, but the caller still needs to hear something."""

    def say() -> list[str]:
        month = formats.spoken_month(missing.month, bill.rates.month)
        sorry = _("I'm afraid we cannot quote your {month} bill yet.").format(month=month)
        return [bill_sentence(bill), sorry, subsidy_ahead(bill.rates, next_subsidy)]

    return Answer(bill.rates.status, (), say, [explain(missing)])


def subsidy_ahead(rates: Rates, next_subsidy: Decimal | None) -> str:
    """What can be said of next month's subsidy while its prices are unknown."""
    if next_subsidy is None or next_subsidy == rates.subsidy.stated or rates.revision.subsidy_method == "none":
        return ""
    if not next_subsidy:
        return _("The government subsidy ends with the {month} bill.").format(month=formats.spoken_month(rates.month))
    return _("The government subsidy for {month} will be {rate} yen for each m³.").format(
        month=formats.spoken_month(rates.month.plus(1), rates.month), rate=number(next_subsidy)
    )


def _bill_line(bill: Bill) -> Line:
    label = _("{month} ({usage})").format(month=formats.month(bill.rates.month), usage=formats.volume(bill.usage))
    return Line(label, yen(bill.total))


def cause_lines(comparison: Comparison) -> list[Line]:
    old, new = comparison.earlier.rates.subsidy.stated, comparison.later.rates.subsidy.stated
    labels = {
        "usage": _("Usage and days") if _days_differ(comparison) else _("Usage"),
        "fuel": _("Fuel prices and tariff revision") if comparison.fuel_includes_tariff else _("Fuel prices"),
        "subsidy": _("Government subsidy")
        if old == new
        else _("Government subsidy ({old} → {new} yen)").format(old=number(old), new=number(new)),
        "tariff": _("Seasonal rates") if _same_revision(comparison) else _("Tariff revision"),
    }
    if comparison.fuel_includes_tariff:
        del labels["tariff"]
    lines = [change_line(label, comparison.causes[cause]) for cause, label in labels.items()]
    return [*lines, change_line(_("Difference"), comparison.difference, strong=True)]


def _days_differ(comparison: Comparison) -> bool:
    return comparison.earlier.prorated or comparison.later.prorated


def _same_revision(comparison: Comparison) -> bool:
    """Within one revision, only a change of season can move the tariff's part."""
    return comparison.earlier.rates.revision is comparison.later.rates.revision and bool(comparison.causes["tariff"])


def _notes(comparison: Comparison) -> list[str]:
    notes = rates_notes(comparison.later.rates) if comparison.later.rates.subsidy_assumed else []
    if comparison.fuel_includes_tariff:
        notes.append(
            _("The formula changed between these months, so fuel prices and the revision cannot be told apart.")
        )
    return notes


def _say(comparison: Comparison, ahead: bool) -> list[str]:
    return [_outcome(comparison, ahead), _reasons(comparison, ahead), _aside(comparison)]


def _outcome(comparison: Comparison, ahead: bool) -> str:
    if ahead:
        up = _("For the same usage, your {month} bill will be {total}, which is {amount} more than in {other}.")
        down = _("For the same usage, your {month} bill will be {total}, which is {amount} less than in {other}.")
        same = _("For the same usage, your {month} bill will be {total}, the same as in {other}.")
    elif comparison.usage_assumed:
        up = _("Your {month} bill is {total}, which is {amount} more than the same usage cost in {other}.")
        down = _("Your {month} bill is {total}, which is {amount} less than the same usage cost in {other}.")
        same = _("Your {month} bill is {total}, just what the same usage cost in {other}.")
    else:
        up = _("Your {month} bill is {total}, which is {amount} more than in {other}.")
        down = _("Your {month} bill is {total}, which is {amount} less than in {other}.")
        same = _("Your {month} bill is {total}, the same as in {other}.")
    later, earlier = comparison.later.rates.month, comparison.earlier.rates.month
    return (up if comparison.difference > 0 else down if comparison.difference < 0 else same).format(
        month=formats.spoken_month(later, earlier),
        other=formats.spoken_month(earlier, later),
        total=yen(comparison.later.total),
        amount=yen(abs(comparison.difference)),
    )


def _reasons(comparison: Comparison, ahead: bool) -> str:
    causes = sorted((item for item in comparison.causes.items() if item[1]), key=lambda item: -abs(item[1]))
    if not causes:
        return "" if not comparison.later.usage else _("There is no change that affects the amount.")
    if len(causes) == 1:
        return _("This is due to {reason}.").format(reason=_reason(comparison, causes[0][0]))

    def parts(rising: bool) -> str:
        each = [
            _("{amount} from {reason}").format(amount=yen(abs(amount)), reason=_reason(comparison, cause))
            for cause, amount in causes
            if (amount > 0) == rising
        ]
        return formats.spoken_list(each, _("{first} and {last}")) if each else ""

    ups, downs = parts(True), parts(False)
    if not downs:
        sentence = _("It will go up by {ups}.") if ahead else _("It went up by {ups}.")
    elif not ups:
        sentence = _("It will go down by {downs}.") if ahead else _("It went down by {downs}.")
    elif causes[0][1] > 0:
        sentence = (
            _("It will go up by {ups}, but down by {downs}.")
            if ahead
            else _("It went up by {ups}, but down by {downs}.")
        )
    else:
        sentence = (
            _("It will go down by {downs}, but up by {ups}.")
            if ahead
            else _("It went down by {downs}, but up by {ups}.")
        )
    return sentence.format(ups=ups, downs=downs)


def _reason(comparison: Comparison, cause: str) -> str:
    earlier, later = comparison.earlier, comparison.later
    rose = comparison.causes[cause] > 0
    if cause == "usage":
        if _days_differ(comparison):
            same_usage = earlier.usage == later.usage
            return _("the different number of days") if same_usage else _("the change in usage and days")
        if rose != (later.usage > earlier.usage):
            return _("your usage moving into another rate tier")
        return _("higher usage") if rose else _("lower usage")
    if cause == "fuel":
        if comparison.fuel_includes_tariff:
            return _("fuel prices together with a tariff revision")
        return _("higher fuel prices") if rose else _("lower fuel prices")
    if cause == "subsidy":
        if later.rates.subsidy_assumed:
            return _("assuming no government subsidy")
        if rose:
            return (
                _("a smaller government subsidy")
                if later.rates.subsidy.stated
                else _("the end of the government subsidy")
            )
        return (
            _("a larger government subsidy")
            if earlier.rates.subsidy.stated
            else _("the start of the government subsidy")
        )
    return _("the change of seasonal rates") if _same_revision(comparison) else _("a tariff revision")


def _aside(comparison: Comparison) -> str:
    if not comparison.later.usage:
        return _("With no gas used, only the basic charge applies.")
    if comparison.later.rates.capped:
        return _("Fuel prices are above the tariff's cap, and the part above it is not passed on to you.")
    return ""
