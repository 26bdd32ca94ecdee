"""Generated rules for the tests of whole series."""

from datetime import timedelta

from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import at
from tests.builders import rule_object as rule


def some(values):
    return st.lists(st.sampled_from(values), min_size=1, max_size=3, unique=True)


@st.composite
def rules(draw):
    optional = {
        "interval": st.integers(1, 3),
        "skip": st.sampled_from(["forward", "backward"]),
        "first_day_of_week": st.sampled_from(["su", "we"]),
        "by_day": some(["mo", "tu", "sa", "su"]).map(
            lambda days: [jsc.NDay(day=day) for day in days]
        ),
        "by_month_day": some([1, 15, 30, 31, -1, -31]),
        "by_month": some(["1", "2", "3", "12"]),
        "by_week_no": some([1, 9, 53]),
        "by_hour": some([2, 9, 18]),
        "by_set_position": some([1, 2, -1]),
    }
    names = draw(st.lists(st.sampled_from(list(optional)), max_size=3, unique=True))
    until = st.integers(0, 900).map(
        lambda days: {"until": at("2027-01-20T09:00") + timedelta(days)}
    )
    end = draw(st.just({}) | until | st.integers(1, 25).map(lambda count: {"count": count}))
    frequency = draw(st.sampled_from(["yearly", "monthly", "weekly", "daily", "hourly"]))
    return rule(frequency, **{name: draw(optional[name]) for name in names}, **end)
