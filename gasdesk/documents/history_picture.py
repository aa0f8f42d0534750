"""The notice's chart, in black and white. It is drawn without pyqtgraph, which needs widgets and a screen."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen

from gasdesk.billing.rates import Status
from gasdesk.documents.document import HistoryChart
from gasdesk.fonts import desk_font
from gasdesk.text import formats

WIDTH, HEIGHT = 660, 190
_SHARPNESS = 4
_PLOT = QRectF(28, 22, WIDTH - 56, HEIGHT - 76)


def history_picture(chart: HistoryChart) -> QImage:
    image = QImage(WIDTH * _SHARPNESS, HEIGHT * _SHARPNESS, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(_SHARPNESS, _SHARPNESS)
    painter.setFont(desk_font(10))
    first, span = min(chart.years), len(chart.years) - 1
    units = [float(point.unit) for point in chart.points]
    low, high = math.floor(min(units)) - 1, math.ceil(max(units)) + 1

    def x(offset: int) -> float:
        return _PLOT.left() + _PLOT.width() * offset / span

    def label(across: float, down: float, text: str) -> None:
        painter.drawText(QRectF(across - 40, down, 80, 14), Qt.AlignmentFlag.AlignCenter, text)

    painter.drawLine(QPointF(0, _PLOT.bottom() + 21), QPointF(WIDTH, _PLOT.bottom() + 21))
    for offset in range(span + 1):
        month = first.plus(offset)
        label(x(offset), _PLOT.bottom() + 24, formats.short_month(month))
        if month.number == 1 or not offset:
            label(x(offset), _PLOT.bottom() + 38, chart.years[month])
    spots = {
        point.month: QPointF(
            x(point.month.ordinal - first.ordinal), _PLOT.bottom() - _PLOT.height() * (unit - low) / (high - low)
        )
        for point, unit in zip(chart.points, units, strict=True)
    }
    painter.setPen(QPen(Qt.GlobalColor.black, 1.2))
    for month, spot in spots.items():
        if month.plus(1) in spots:
            painter.drawLine(spot, spots[month.plus(1)])
    for point in chart.points:
        spot = spots[point.month]
        beside = [spots[month].y() for month in (point.month.plus(-1), point.month.plus(1)) if month in spots]
        is_dip = sum(beside) < spot.y() * len(beside)
        label(spot.x(), spot.y() + (5 if is_dip else -19), formats.number(point.unit, 2))
        painter.setBrush(Qt.GlobalColor.black if point.status is Status.CONFIRMED else Qt.GlobalColor.white)
        painter.drawEllipse(spot, 3, 3)
    painter.end()
    return image.convertToFormat(QImage.Format.Format_Grayscale8)
