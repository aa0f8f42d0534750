from PySide6.QtGui import QRawFont

from tests.support import ROOT


def test_the_bundled_font_has_every_character_that_can_be_shown(qapp):
    patterns = (
        "gasdesk/**/*.py",
        "resources/templates/*",
        "resources/translations/*.po",
        "resources/guide/*.md",
        "resources/companies/*",
    )
    used = {each for pattern in patterns for path in ROOT.glob(pattern) for each in path.read_text(encoding="utf-8")}
    for path in ROOT.glob("resources/fonts/*.ttf"):
        font = QRawFont(str(path), 12)
        assert {each for each in used if each.isprintable() and not font.supportsCharacter(ord(each))} == set()
