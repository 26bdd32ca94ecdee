import contextlib
import re

from hypothesis import given
from hypothesis import strategies as st

from jscalendar._errors import Error
from jscalendar._json.noncharacters import has_noncharacters
from jscalendar._syntax import ical
from tests.syntax.ical.cases import BOTH_WAYS
from tests.syntax.ical.support import check, event_jcal, event_text, read, written

MARKS = st.sampled_from([*'\\,;:"^=\n \tn', "END:VEVENT", "QUOTED-PRINTABLE", "é€🎉"])
# Noncharacters are repaired, and so are never in normal form.
CHARACTERS = st.characters(exclude_categories=["Cc", "Cs"]).filter(
    lambda c: not has_noncharacters(c)
)
PRINTABLE = st.lists(MARKS | st.text(CHARACTERS)).map("".join)
ANY_TEXT = st.lists(MARKS | st.sampled_from("\r\0\ud800") | st.text()).map("".join)
MOMENTS = st.datetimes().map(lambda moment: moment.isoformat(timespec="seconds"))
FLOATS = st.floats(allow_nan=False, allow_infinity=False)
PARAMETERS = st.fixed_dictionaries(
    {},
    optional={
        "cn": PRINTABLE,
        "tzid": PRINTABLE,
        "member": PRINTABLE | st.lists(PRINTABLE, min_size=2, max_size=3),
        "x-a": PRINTABLE | st.lists(PRINTABLE, min_size=2, max_size=3),
    },
)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | ANY_TEXT,
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["freq", "until", ""]), inner),
    max_leaves=4,
)


def properties_of(name, kind, values, most=1):
    lists = st.lists(values, min_size=1, max_size=most)
    return st.builds(lambda parameters, items: [name, parameters, kind, *items], PARAMETERS, lists)


PROPERTIES = st.one_of(
    properties_of("summary", "text", PRINTABLE),
    properties_of("categories", "text", PRINTABLE, 3),
    properties_of("request-status", "text", st.lists(PRINTABLE, min_size=2, max_size=3)),
    properties_of("rdate", "date-time", MOMENTS, 3),
    properties_of("rdate", "period", st.lists(MOMENTS, min_size=2, max_size=2), 2),
    properties_of("due", "date", st.dates().map(str)),
    properties_of("geo", "float", st.lists(FLOATS, min_size=2, max_size=2)),
    properties_of("x-n", "integer", st.integers(-(2**31), 2**31 - 1), 2),
)


@given(st.lists(PROPERTIES, max_size=3))
def test_jcal_survives_a_trip_through_icalendar(properties):
    calendar = event_jcal(*properties)
    assert read(ical.write([calendar]).encode()) == ([calendar], [])


@given(ANY_TEXT, ANY_TEXT, st.sampled_from(["text", "uri", "unknown", "cal-address", "x-t"]))
def test_no_text_can_make_or_hide_a_property(value, parameter, kind):
    uid = ["uid", {}, "text", "a"]
    text = ical.write([event_jcal(["x-a", {"x-b": parameter}, kind, value], uid)])
    assert len(re.split(r"\r(?!\n)|\n(?! )", text)) == 7
    ((_, _, ((_, (first, second), _),)),), _ = read(text.encode())
    assert (first[0], list(first[1]), second) == ("x-a", ["x-b"], uid)


@given(st.sampled_from(BOTH_WAYS), st.integers(0, 60), st.integers(0, 3), ANY_TEXT)
def test_a_damaged_line_reads_to_jcal_in_normal_form(case, at, cut, insertion):
    line = case[0][:at] + insertion + case[0][at + cut :]
    calendars, _ = read(event_text(line))
    assert check(calendars) == (calendars, [])
    assert read(ical.write(calendars))[0][0][0] == "vcalendar"


@given(st.sampled_from(BOTH_WAYS), st.integers(0, 3), JSON)
def test_damaged_jcal_is_refused_or_written_as_properties_of_its_own_name(case, at, damage):
    prop = [*case[1][:at], damage, *case[1][at + 1 :]]
    checked = []
    with contextlib.suppress(Error):
        checked = check(event_jcal(prop))[0][0][2][0][1]
    names = [re.split("[;:]", line)[0].lower() for line in written(*checked)]
    assert names == [each[0] for each in checked]
