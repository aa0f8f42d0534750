"""A company's tariff as dated data."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from gasdesk.billing.month import Month
from gasdesk.billing.rounding import FLOOR_YEN, Rounding

FEEDSTOCKS = ("lng", "lpg", "propane", "butane")
SubsidyMethod = Literal["per-m3", "price-steps", "none"]
LateScheme = Literal["surcharge", "interest"]


class Tier(NamedTuple):
    name: str
    up_to: Decimal | None
    basic: Decimal
    base_unit: Decimal


class Season(NamedTuple):
    months: frozenset[int]
    tiers: tuple[Tier, ...]


class Plan(NamedTuple):
    id: str
    name: str
    tiers: tuple[Tier, ...]
    seasons: tuple[Season, ...] = ()

    def tiers_in(self, month: Month) -> tuple[Tier, ...]:
        return next((season.tiers for season in self.seasons if month.number in season.months), self.tiers)


class Formula(NamedTuple):
    base_price: Decimal
    weights: Mapping[str, Decimal]
    per_100_yen: Decimal
    cap: Decimal | None = None


class Roundings(NamedTuple):
    average: Rounding = Rounding("half-up", Decimal(10))
    change: Rounding = Rounding("down", Decimal(100))
    adjustment: Rounding = Rounding("floor", Decimal("0.01"))
    unit: Rounding = Rounding()


class Discount(NamedTuple):
    """Flat (`yen`), or a `percent` of the bill up to `cap`."""

    id: str
    name: str
    yen: Decimal | None = None
    percent: Decimal | None = None
    cap: Decimal | None = None
    rounding: Rounding = FLOOR_YEN


class Proration(NamedTuple):
    """Periods this short or this long are prorated. The defaults are the usual rule."""

    regular_short: int = 24
    moving_short: int = 29
    long: int = 36
    month_days: int = 30


class LatePayment(NamedTuple):
    """`percent` is charged once as a surcharge, or daily as interest. The defaults are the usual rule."""

    scheme: LateScheme = "interest"
    days: int = 30
    percent: Decimal = Decimal("0.0274")
    grace_days: int = 10
    skip_holidays: bool = True


@dataclass(frozen=True)
class Revision:
    start: Month
    end: Month | None
    confirmed_to: Month | None
    source: str
    tax_rate: Decimal
    tax_included: bool
    household_usage: Decimal | None
    meter_step: Decimal
    subsidy_method: SubsidyMethod
    formula: Formula | None
    rounding: Roundings
    plans: tuple[Plan, ...]
    discounts: tuple[Discount, ...]
    proration: Proration | None
    late_payment: LatePayment | None

    @property
    def feedstocks(self) -> tuple[str, ...]:
        return tuple(self.formula.weights) if self.formula else ()

    def prices_differently(self, other: "Revision") -> bool:
        """A revision on file may change nothing but the standard household, or what is known of the tariff."""
        return any(getattr(self, name) != getattr(other, name) for name in ("plans", "tax_rate", "formula", "rounding"))

    @property
    def discount_choices(self) -> tuple[tuple[Discount, ...], ...]:
        """None, each alone, and all together."""
        together = (self.discounts,) if len(self.discounts) > 1 else ()
        return ((), *((discount,) for discount in self.discounts), *together)


@dataclass(frozen=True)
class Company:
    id: str
    name: str
    name_en: str | None
    published: Mapping[Month, Decimal]
    revisions: tuple[Revision, ...]

    def revision_in(self, month: Month) -> Revision | None:
        latest = next((revision for revision in reversed(self.revisions) if revision.start <= month), None)
        return latest if latest and (latest.end is None or month <= latest.end) else None
