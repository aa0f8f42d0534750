"""A month's unit prices for one plan, with the steps that led to them and their status."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from typing import Literal, NamedTuple

from gasdesk.billing.adjustment import FormulaSteps, SubsidySteps, work_formula, work_subsidy
from gasdesk.billing.missing import NoFigure, NoPlan, NoPrices, NoTariff, UnusedPrices
from gasdesk.billing.month import Month
from gasdesk.billing.rounding import ZERO, exact
from gasdesk.billing.tariff import FEEDSTOCKS, Company, Plan, Revision, Tier

# Figures by name: the feedstocks, "subsidy" and, in a trial, "adjustment". An absent name is unknown.
Figures = Mapping[str, Decimal]


class Status(StrEnum):
    CONFIRMED = "confirmed"
    UNCONFIRMED = "unconfirmed"
    TRIAL = "trial"


def weakest(statuses: Iterable[Status]) -> Status:
    """A result built from several others is only as firm as the least firm of them."""
    return max(statuses, key=list(Status).index)


class PriceRow(NamedTuple):
    figures: Figures
    source: str = ""


PriceTable = Mapping[Month, PriceRow]


class TierRate(NamedTuple):
    name: str
    above: Decimal | None
    up_to: Decimal | None
    basic: Decimal
    base_unit: Decimal
    unit: Decimal


@dataclass(frozen=True)
class Rates:
    company: Company
    month: Month
    revision: Revision
    plan: Plan
    status: Status
    prices: Figures
    price_source: str
    steps: FormulaSteps | None
    origin: Literal["formula", "published", "typed"]
    adjustment: Decimal
    subsidy: SubsidySteps
    subsidy_assumed: bool
    tiers: tuple[TierRate, ...]

    @property
    def overruled(self) -> bool:
        """Whether a published adjustment won over stored prices that give another."""
        return self.steps is not None and self.steps.adjustment != self.adjustment

    @property
    def capped(self) -> bool:
        return self.steps is not None and self.steps.capped and not self.overruled

    def with_tax(self, amount: Decimal) -> Decimal:
        """For display only: a tax-exclusive tariff never bills with these."""
        return amount if self.revision.tax_included else amount * (1 + self.revision.tax_rate)

    def repriced(self, adjustment: Decimal, steps: FormulaSteps | None, subsidy: Decimal) -> "Rates":
        """The same tariff and season under another adjustment and subsidy."""
        worked = work_subsidy(self.revision, adjustment, subsidy, steps)
        tiers = _price_tiers(self.revision, self.plan.tiers_in(self.month), worked.net_adjustment)
        return replace(self, adjustment=adjustment, steps=steps, subsidy=worked, tiers=tiers)

    def on_plan(self, plan: Plan) -> "Rates":
        tiers = _price_tiers(self.revision, plan.tiers_in(self.month), self.subsidy.net_adjustment)
        return replace(self, plan=plan, tiers=tiers)

    def without_subsidy(self) -> "Rates":
        return self.repriced(self.adjustment, self.steps, ZERO)


@exact
def _price_tiers(revision: Revision, tiers: tuple[Tier, ...], net_adjustment: Decimal) -> tuple[TierRate, ...]:
    """The adjustment always applies to the base unit price, never to last month's."""
    unit = revision.rounding.unit
    lower_bounds = (None, *(tier.up_to for tier in tiers[:-1]))
    return tuple(
        TierRate(tier.name, above, tier.up_to, tier.basic, tier.base_unit, unit(tier.base_unit + net_adjustment))
        for tier, above in zip(tiers, lower_bounds, strict=True)
    )


@dataclass(frozen=True, eq=False)
class Ratebook:
    """A company's tariff together with the stored prices: all that its rates follow from."""

    company: Company
    prices: PriceTable
    _known: dict[tuple[Month, str | None], Rates | None] = field(default_factory=dict, repr=False)

    def revision(self, month: Month) -> Revision:
        revision = self.company.revision_in(month)
        if revision is None:
            raise NoTariff(month)
        return revision

    def stored(self, month: Month) -> Figures:
        """What is on file for a month, under the names that a trial uses."""
        figures = dict(self.prices[month].figures) if month in self.prices else {}
        if month in self.company.published:
            figures["adjustment"] = self.company.published[month]
        return figures

    def rates(self, month: Month, plan_id: str | None = None, trial: Figures | None = None) -> Rates:
        """Typed figures win over a published adjustment, which wins over stored prices."""
        trial = trial or {}
        revision = self.revision(month)
        plan = _plan(revision, plan_id, month)
        typed_prices = [name for name in FEEDSTOCKS if name in trial]
        if unused := [name for name in typed_prices if name not in revision.feedstocks or "adjustment" in trial]:
            raise UnusedPrices(month, *unused)

        known = {**self.stored(month), **trial}
        assumed = bool(trial) and month not in self.prices and "subsidy" not in known
        if revision.subsidy_method == "none":
            known["subsidy"], assumed = ZERO, False
        elif assumed:
            known["subsidy"] = ZERO
        if typed_prices:
            known.pop("adjustment", None)
        prices = {} if "adjustment" in trial else {name: known[name] for name in FEEDSTOCKS if name in known}
        steps = work_formula(revision, prices)
        needed = ("adjustment",) if "adjustment" in known else revision.feedstocks or ("adjustment",)
        if unknown := [name for name in (*needed, "subsidy") if name not in known]:
            raise NoPrices(month, *unknown)

        adjustment = steps.adjustment if steps and "adjustment" not in known else known["adjustment"]
        subsidy = work_subsidy(revision, adjustment, known["subsidy"], steps)
        confirmed = revision.confirmed_to is not None and month <= revision.confirmed_to
        return Rates(
            company=self.company,
            month=month,
            revision=revision,
            plan=plan,
            status=Status.TRIAL if trial else Status.CONFIRMED if confirmed else Status.UNCONFIRMED,
            prices=prices,
            price_source=self.prices[month].source if steps and not typed_prices else "",
            steps=steps,
            origin="typed" if "adjustment" in trial else "published" if "adjustment" in known else "formula",
            adjustment=adjustment,
            subsidy=subsidy,
            subsidy_assumed=assumed,
            tiers=_price_tiers(revision, plan.tiers_in(month), subsidy.net_adjustment),
        )

    def rates_if_known(self, month: Month, plan_id: str | None = None) -> Rates | None:
        """Stored rates, remembered because the charts ask for the same months at every keystroke."""
        if (month, plan_id) not in self._known:
            try:
                self._known[month, plan_id] = self.rates(month, plan_id)
            except NoFigure:
                self._known[month, plan_id] = None
        return self._known[month, plan_id]

    def month_before(self, rates: Rates) -> Rates | None:
        return self.rates_if_known(rates.month.plus(-1), rates.plan.id)

    def known_rates(self, plan_id: str | None = None) -> Iterator[Rates]:
        """The rates of every month that has figures, newest first."""
        months = sorted({*self.prices, *self.company.published}, reverse=True)
        return filter(None, (self.rates_if_known(month, plan_id) for month in months))

    def newest_month(self, up_to: Month) -> Month | None:
        return next((rates.month for rates in self.known_rates() if rates.month <= up_to), None)


def _plan(revision: Revision, plan_id: str | None, month: Month) -> Plan:
    for plan in revision.plans:
        if plan_id in (None, plan.id):
            return plan
    raise NoPlan(month, str(plan_id), *(plan.id for plan in revision.plans))


def same_tier(tier: TierRate, rates: Rates, other: Rates | None) -> TierRate | None:
    """The tier's counterpart in another month, if it covers the same usage in the same tax basis."""
    if other is None or other.revision.tax_included != rates.revision.tax_included:
        return None
    return next((each for each in other.tiers if (each.above, each.up_to) == (tier.above, tier.up_to)), None)
