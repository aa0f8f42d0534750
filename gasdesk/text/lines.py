"""The shapes in which results are read: the window, the terminal and paper all draw these."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from gasdesk.billing.rates import Status
from gasdesk.text import formats
from gasdesk.text.i18n import _

Tone = Literal["plain", "muted", "up", "down"]


class Line(NamedTuple):
    label: str
    value: str = ""
    detail: str = ""
    tone: Tone = "plain"
    strong: bool = False
    rule: str = ""  # how the detail's result is rounded

    @property
    def working(self) -> str:
        return formats.listed(filter(None, (self.detail, self.rule)))


def tone_of(change: Decimal) -> Tone:
    return "up" if change > 0 else "down" if change < 0 else "muted"


def change_line(label: str, change: Decimal, strong: bool = False) -> Line:
    return Line(label, formats.signed_yen(change), tone=tone_of(change), strong=strong)


class Answer(NamedTuple):
    """`say` is called late, because the words may be in another language than the lines."""

    status: Status
    lines: Sequence[Line]
    say: Callable[[], Sequence[str]]
    notes: Sequence[str] = ()

    def words(self) -> str:
        """The words to say. Anything less than confirmed says so before the first figure."""
        first, *rest = self.say()
        if self.status is not Status.CONFIRMED:
            hedge = (
                _("As an estimate only, {sentence}")
                if self.status is Status.TRIAL
                else _("Subject to confirming our current tariff, {sentence}")
            )
            first = hedge.format(sentence=first[0].lower() + first[1:])
        return formats.sentences([first, *rest])


def as_text(lines: Sequence[Line]) -> list[str]:
    return [
        (_("{place}: {cause}").format(place=line.label, cause=line.value) if line.value else line.label)
        + (_(" ({detail})").format(detail=line.working) if line.working else "")
        for line in lines
    ]
