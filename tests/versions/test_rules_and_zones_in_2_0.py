import pytest

from tests.builders import rule, typed
from tests.versions.documents import SECOND, STAMPED, V1, event, times, write, written


def observance(start, old, new, month=None, nth=None):
    result = typed("TimeZoneRule", start=start, offsetFrom=old, offsetTo=new)
    if month:
        sunday = typed("NDay", day="su", nthOfPeriod=nth)
        result["recurrenceRules"] = [rule("yearly", byMonth=[month]) | {"byDay": [sunday]}]
    return result


def zone(name, winter, summer=None, spring=("3", -1), autumn=("10", -1)):
    if summer is None:
        return typed(
            "TimeZone", tzId=name, standard=[observance("1970-01-01T00:00:00", winter, winter)]
        )
    return typed(
        "TimeZone",
        tzId=name,
        standard=[observance("1970-10-25T03:00:00", summer, winter, *autumn)],
        daylight=[observance("1970-03-29T02:00:00", winter, summer, *spring)],
    )


def in_zone(definition, **members):
    return event(timeZone="/Own", timeZones={"/Own": definition}, duration="PT1H") | members


CENTRAL = zone("Own", "+0100", "+0200")
ISLAND = zone("Own", "+0100", "+0200", spring=("5", 2))
EARLY = CENTRAL | {"standard": [observance("1970-10-25T02:00:00", "+0200", "+0100", "10", -1)]}


@pytest.mark.parametrize(
    ("rules", "excluding"),
    [
        ([rule("weekly"), rule("weekly", interval=1)], []),
        ([rule("weekly"), rule("weekly", byDay="th")], []),
        ([rule("monthly", byMonthDay=[1]), rule("monthly", byMonthDay=[-1])], []),
        ([rule("daily", count=4), rule("monthly")], []),
        ([rule("weekly", count=3), rule("monthly", count=3, byDay="fr")], []),
        ([rule("daily")], [rule("weekly", byDay="sa su")]),
        ([rule("daily")], [rule("weekly", byDay="mo")]),
        ([rule("daily")], [rule("weekly", byDay="we", count=2)]),
        ([rule("daily")], [rule("daily", until="2026-03-05T19:00:00")]),
        ([rule("daily", count=20)], [rule("daily", interval=3)]),
        ([rule("daily", count=5), rule("weekly", count=5)], [rule("daily", interval=2)]),
        ([], [rule("daily")]),
    ],
)
def test_several_and_excluding_rules_become_one_rule_with_the_same_occurrences(rules, excluding):
    overrides = {SECOND: {"duration": "PT2H"}, "2026-03-03T19:00:00": {"excluded": True}}
    document = event(
        recurrenceRules=rules, excludedRecurrenceRules=excluding, recurrenceOverrides=overrides
    )
    assert times(written(document), 200) == times(document, 200)


def test_endless_rules_that_do_not_join_are_exact_for_a_time_and_reported():
    document = event(recurrenceRules=[rule("monthly"), rule("weekly", interval=2)])
    result, (problem,) = write(document)
    assert problem.pointer == "/recurrenceRules"
    assert "occurrences may differ from 2100-01" in problem.message
    assert result[V1 + "recurrence"]["recurrenceRules"] == document["recurrenceRules"]
    assert times(result, 500) == times(document, 500)


@pytest.mark.parametrize(
    ("definition", "name"),
    [
        (CENTRAL, "Europe/Berlin"),
        (CENTRAL | {"tzId": "Vienna"}, "Europe/Vienna"),
        (zone("Tokyo", "-0500"), "Etc/GMT+5"),
    ],
)
def test_a_custom_zone_becomes_one_of_iana_that_keeps_the_same_time(definition, name):
    document = in_zone(definition, recurrenceRules=[rule("weekly")])
    result = written(document)
    assert result["timeZone"] == name
    assert times(result) == times(document)


def test_a_zone_of_the_group_is_replaced_wherever_it_is_named():
    end = typed("Location", relativeTo="end", timeZone="/Own")
    entry = event(locations={"e": end}, recurrenceOverrides={SECOND: {"timeZone": "/Own"}})
    (result,) = written(typed("Group", **STAMPED, entries=[entry], timeZones={"/Own": CENTRAL}))[
        "entries"
    ]
    assert result["endTimeZone"] == "Europe/Berlin"
    assert result["recurrenceOverrides"] == {SECOND: {"timeZone": "Europe/Berlin"}}


@pytest.mark.parametrize(
    "document",
    [
        in_zone(zone("Own", "+0517")),
        in_zone(ISLAND, start="2026-05-09T12:00:00", duration="P2D"),
        in_zone(ISLAND, recurrenceRules=[rule("weekly", count=50)]),
        in_zone(ISLAND, recurrenceOverrides={SECOND: {"start": "2026-07-01T00:30:00"}}),
        typed(
            "Task",
            **STAMPED,
            start=SECOND,
            due="2026-06-01T00:00:00",
            timeZone="/Own",
            timeZones={"/Own": ISLAND},
            recurrenceRules=[rule("monthly", count=9)],
        ),
    ],
)
def test_a_zone_like_none_of_iana_is_reported_and_moves_no_occurrence(document):
    result, (problem,) = write(document)
    assert 'none of IANA\'s is just like "/Own"' in problem.message
    assert times(result) == times(document)


@pytest.mark.parametrize(
    ("definition", "members", "name"),
    [
        # Its clocks change an hour before Berlin's, when nothing takes place.
        (EARLY, {"recurrenceRules": [rule("weekly")]}, "Europe/Berlin"),
        (EARLY, {"recurrenceRules": [rule("daily", count=900)]}, "Europe/Berlin"),
        (EARLY, {"start": "2026-07-01T12:00:00"}, "Europe/Berlin"),
        (ISLAND, {"start": "2026-04-06T12:00:00"}, "Etc/GMT-1"),
        (
            ISLAND,
            {"start": "2026-06-01T12:00:00", "recurrenceRules": [rule("yearly")]},
            "Europe/Berlin",
        ),
    ],
)
def test_a_zone_like_none_of_iana_becomes_the_one_that_fits_its_occurrences(
    definition, members, name
):
    document = in_zone(definition, **members)
    result, _ = write(document)
    assert (result["timeZone"], result.get("recurrenceOverrides")) == (name, None)
    assert times(result, 300) == times(document, 300)
