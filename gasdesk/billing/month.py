"""The reading month, which alone selects tariff, prices and subsidy."""

from datetime import date
from typing import NamedTuple

_WINDOW_STARTS, _WINDOW_ENDS = 5, 3


class Month(NamedTuple):
    year: int
    number: int

    def __str__(self) -> str:
        return f"{self.year:04}-{self.number:02}"

    @staticmethod
    def of(day: date) -> "Month":
        return Month(day.year, day.month)

    @staticmethod
    def from_ordinal(ordinal: int) -> "Month":
        return Month(ordinal // 12, ordinal % 12 + 1)

    @staticmethod
    def priced_by(first: "Month", last: "Month") -> "Month | None":
        """The reading month whose price window this is; None if it is not three months long."""
        month = last.plus(_WINDOW_ENDS)
        return month if month.window == (first, last) else None

    @property
    def ordinal(self) -> int:
        return self.year * 12 + self.number - 1

    @property
    def window(self) -> tuple["Month", "Month"]:
        """The first and last month of the imports whose average prices this month."""
        return self.plus(-_WINDOW_STARTS), self.plus(-_WINDOW_ENDS)

    def plus(self, months: int) -> "Month":
        return Month.from_ordinal(self.ordinal + months)
