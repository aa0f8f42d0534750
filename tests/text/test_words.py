import re
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gasdesk.billing.bill import bill_for
from gasdesk.billing.compare import compare, compare_next
from gasdesk.text import working
from gasdesk.text.answers.change import comparison_answer, next_month_answer
from gasdesk.text.i18n import speaking
from tests.support import BUNDLED, MINATO, figures, made_up, month, rates


def words(language, later, earlier, usage=32, was=None):
    with speaking(language):
        return comparison_answer(compare(bill_for(later, D(usage)), earlier, was and D(was))).words()


def test_gas_got_cheaper_and_the_bill_still_rose():
    months = rates("bushu", "2024-06"), rates("bushu", "2024-05")
    assert words("ja", *months, was=32) == (
        "6月分のガス料金は7,170円で、5月分より196円高くなっております。"
        "政府支援の値引きの縮小で240円上がった一方、原料価格の下落で44円下がりました。"
    )
    assert words("en", *months, was=32) == (
        "Your June bill is 7,170 yen, which is 196 yen more than in May. "
        "It went up by 240 yen from a smaller government subsidy, but down by 44 yen from lower fuel prices."
    )


def test_an_assumed_usage_is_said():
    assert "同じご使用量の5月分" in words("ja", rates("bushu", "2024-06"), rates("bushu", "2024-05"))


def test_no_usage_a_cap_and_a_trial():
    assert "only the basic charge" in words("en", rates("bushu", "2024-06"), rates("bushu", "2024-05"), usage=0)
    capped = words("en", rates("bushu", "2016-08", lng=200000), rates("bushu", "2016-07"))
    assert capped.startswith("As an estimate only, your")
    assert "above the tariff's cap" in capped


def test_more_usage_for_less_money_is_not_called_lower_usage():
    dipping = made_up(MINATO.replace("basic = 1400", "basic = 900")).rates(month("2024-06"))
    assert "another rate tier" in words("en", dipping, dipping, usage=21, was=20)


def test_a_subsidy_that_ends_next_month():
    answer = next_month_answer(compare_next(bill_for(rates("bushu", "2024-06"), D(32)), rates("bushu", "2024-07")))
    assert "will go up by 240 yen from the end of the government subsidy" in answer.words()


def test_an_overruled_formula_shows_the_difference():
    book = made_up(
        MINATO + '[published_adjustment]\n"2024-06" = 9.5', {"2024-06": {"lng": 70000, "lpg": 70000, "subsidy": 0}}
    )
    assert "+0.70 yen" in working.adjustment_lines(book.rates(month("2024-06")))[-1].detail


@pytest.mark.parametrize("language", ["ja", "en"])
@given(company=st.sampled_from(BUNDLED.ids), usage=st.integers(0, 60), was=st.integers(0, 60), data=st.data())
def test_words_are_short_whole_and_lead_with_the_largest_cause(language, company, usage, was, data):
    book = BUNDLED.book(company)
    earlier, later = (data.draw(st.sampled_from(list(book.known_rates()))) for _each in range(2))
    if data.draw(st.booleans()):
        later = book.rates(later.month, trial=figures(subsidy=3))
    comparison = compare(bill_for(later, D(usage)), earlier, D(was))
    with speaking(language):
        text = comparison_answer(comparison).words()
    sentences = re.findall(r".+?(?:。|\.(?= [A-Z]|$))", text)
    assert 2 <= len(sentences) <= 3
    assert not re.search(r"[{}▲−]|(?<![\d,])0(円| yen)|None", text)
    causes = [abs(cause) for cause in comparison.causes.values() if cause]
    if len(causes) > 1:
        amounts = [D(each.replace(",", "")) for each in re.findall(r"([\d,]+)(?:円| yen)", sentences[1])]
        assert (amounts[0], sorted(amounts)) == (max(causes), sorted(causes))
