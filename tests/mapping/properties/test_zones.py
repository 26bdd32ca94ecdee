"""Which zone a TZID means, and the definitions that an export holds."""

import pytest

import jscalendar as jsc
from tests.builders import component, event, vcalendar, vevent, vtimezone
from tests.mapping.support import entry, read, starts, write
from tests.strategies import ISLAND


def in_zone(tzid, uid="u"):
    return vevent(f'DTSTART;TZID="{tzid}":20260302T090000', uid=uid)


@pytest.mark.parametrize(
    "tzid", ["Europe/Berlin", "/mozilla.org/20050126_1/Europe/Berlin", "W. Europe Standard Time"]
)
def test_a_known_name_wins_over_the_files_own_copy(tzid):
    copy = vtimezone(tzid, "+0100").replace("TZOFFSETFROM:+0100", "TZOFFSETFROM:+0200")
    found = entry(copy, in_zone(tzid))
    assert (found["timeZone"], "timeZones" in found) == ("Europe/Berlin", False)


def test_a_definition_wins_over_a_guess_even_if_it_comes_after_its_use():
    assert starts(entry(in_zone("europe/berlin"), vtimezone("europe/berlin", "+0500"))) == [
        "03-02T04:00"
    ]


def test_a_guess_and_an_unknown_zone_are_reported_once():
    group, messages = read(
        in_zone("europe/berlin"), in_zone("Kantine", "v"), in_zone("Kantine", "w")
    )
    assert [each.get("timeZone") for each in group["entries"]] == ["Europe/Berlin", None, None]
    assert messages == [
        'unknown time zone "europe/berlin"; reading it as "Europe/Berlin"',
        'unknown time zone "Kantine"; reading its times as floating',
    ]
    assert "DTSTART;X-UNKNOWN-TZID=Kantine:" in write(group)


def test_joined_calendars_keep_their_own_meanings_of_one_name():
    first = vcalendar(vtimezone("Office", "+0100"), in_zone("Office"))
    second = vcalendar(vtimezone("Office", "-0500"), in_zone("Office", "v"))
    group, _ = read(first + second)
    assert starts(group) == starts(read(write(group))[0]) == ["03-02T08:00", "03-02T14:00"]


def test_a_tzid_with_commas_and_colons_gets_a_valid_id():
    found = entry(vtimezone("(X+01:00) Here\\, there", "+0100"), in_zone("(X+01:00) Here, there"))
    assert starts(found) == starts(entry(write(found))) == ["03-02T08:00"]


def test_a_broken_definition_is_reported_and_set_aside():
    group, messages = read(component("VTIMEZONE", "TZID:Kantine"), in_zone("Kantine"))
    assert 'the VTIMEZONE "Kantine" is set aside' in messages[0]
    assert "BEGIN:X-SET-ASIDE-VTIMEZONE" in write(group)


def test_a_custom_zone_returns_with_its_id_and_all_its_members():
    zone = {**ISLAND, "tzId": "Europe/Berlin", "aliases": {"Isle": True}, "example.com:a": 1}
    zone |= {"url": "https://example.com/tz", "validUntil": "2030-01-01T00:00:00Z"}
    document = event(timeZone="/Mine", timeZones={"/Mine": zone})
    assert "TZID:Europe/Berlin" not in write(document)
    assert entry(write(document)) == document


def test_a_zone_of_the_group_stays_there_and_one_of_an_entry_comes_first():
    rule = {**ISLAND["standard"][0], "offsetFrom": "+0300", "offsetTo": "+0300"}
    own = {"/Island": {**ISLAND, "standard": [rule]}}
    entries = [event(timeZone="/Island"), event(uid="v", timeZone="/Island", timeZones=own)]
    group = {"@type": "Group", "uid": "g", "updated": entries[0]["updated"], "entries": entries}
    back, _ = read(write({**group, "timeZones": {"/Island": ISLAND}}))
    assert back["timeZones"] == {"/Island": ISLAND}
    assert starts(back) == ["03-02T06:00", "03-02T07:30"]


def test_a_long_definition_with_many_users_is_stored_once():
    dates = ",".join(f"{year}0101T000000" for year in range(1001, 2001))
    zone = vtimezone("Long", "+0100").replace("END:STANDARD", f"RDATE:{dates}\r\nEND:STANDARD")
    group, _ = read(zone, *[in_zone("Long", uid=n) for n in range(60)])
    assert list(group["timeZones"]) == ["/Long"]
    assert not any("timeZones" in each for each in group["entries"])


def test_the_written_definition_gives_the_offsets_of_an_endless_series():
    rule = {"@type": "RecurrenceRule", "frequency": "monthly", "interval": 125}
    document = event(recurrenceRules=[rule])
    renamed = write(document).replace("Europe/Berlin", "Somewhere")
    assert starts(entry(renamed)) == starts(document)


def test_the_zones_of_a_journal_are_defined_too():
    def journal(tzid):
        return component("VJOURNAL", f"DTSTART;TZID={tzid}:20260302T090000")

    group, _ = read(vtimezone("Isle", "+0130"), journal("Isle"), journal("Asia/Tokyo"))
    assert {"TZID:Isle", "TZID:Asia/Tokyo"} <= set(write(group).split())


def test_an_unknown_zone_is_reported_on_export():
    problems = []
    text = jsc.dumps(jsc.from_dict(event(timeZone="Mars/Base")), "ical", on_problem=problems.append)
    assert "floating" in problems[0].message
    assert "DTSTART:20260302T090000\r\n" in text


@pytest.mark.parametrize(
    ("start", "local"), [("20260302T090000Z", "18:00:00"), ("20260302T090000", "09:00:00")]
)
def test_x_wr_timezone_moves_times_only_on_request(start, local):
    given = ["X-WR-TIMEZONE:Asia/Tokyo", vevent(f"DTSTART:{start}")]
    assert entry(*given)["start"] == "2026-03-02T09:00:00"
    (found,) = read(*given, x_wr_timezone=True)[0]["entries"]
    assert (found["start"][11:], found["timeZone"]) == (local, "Asia/Tokyo")


def test_a_tzid_finds_its_definition_whatever_its_quotes_and_escapes():
    found = entry(vtimezone('"Here\\, there"', "+0500"), in_zone("here\\, there"))
    assert starts(found) == ["03-02T04:00"]


def test_a_zone_that_changes_every_second_is_refused_only_if_it_is_used():
    zone = vtimezone("Busy", "+0100").replace("END:STANDARD", "RRULE:FREQ=SECONDLY\r\nEND:STANDARD")
    assert starts(read(zone, vevent())[0]) == ["03-02T08:00"]
    with pytest.raises(jsc.LimitError):
        read(zone, in_zone("Busy"))


def test_entries_that_give_one_id_different_meanings_keep_that_id():
    (rule,) = ISLAND["standard"]
    other = {**ISLAND, "standard": [{**rule, "offsetFrom": "+0500", "offsetTo": "+0500"}]}
    moved = {"2026-03-03T09:00:00": {"timeZone": "/Island"}}
    entries = [
        event(uid="a", timeZone="/Island", timeZones={"/Island": ISLAND}),
        event(uid="b", timeZone="/Island", timeZones={"/Island": other}),
        event(uid="c", recurrenceOverrides=moved, timeZones={"/Island": other}),
    ]
    group = {"@type": "Group", "uid": "g", "updated": entries[0]["updated"], "entries": entries}
    assert read(write(group))[0]["entries"] == entries
