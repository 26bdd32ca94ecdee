import json
from datetime import UTC, datetime

import attrs
import cattrs
import cattrs.preconf.json
import cattrs.preconf.msgpack
import msgpack
import pytest

import jscalendar as jsc
from tests.libraries.samples import EVENT, GROUP, TASK


@attrs.define
class Booking:
    event: jsc.Event
    others: list[jsc.Event | jsc.Task] = attrs.Factory(list)
    by_name: dict[str, jsc.Document] = attrs.Factory(dict)
    group: jsc.Group | None = None
    either: jsc.Event | jsc.Task | None = None
    notice: jsc.Duration = attrs.Factory(jsc.Duration)


BOOKING = {
    "event": EVENT,
    "others": [TASK, EVENT],
    "by_name": {"club": GROUP},
    "group": GROUP,
    "either": None,
    "notice": "P1D",
}


def configured(make=cattrs.Converter, **options):
    converter = make(**options)
    jsc.configure_converter(converter)
    return converter


@pytest.mark.parametrize("make", [cattrs.BaseConverter, cattrs.Converter])
def test_a_field_is_read_and_written_as_jscalendar(make):
    booking = configured(make).structure(BOOKING, Booking)
    assert booking.others == [jsc.from_dict(TASK), jsc.from_dict(EVENT)]
    assert configured(make).unstructure(booking) == BOOKING


@pytest.mark.parametrize(
    ("preset", "parse"),
    [(cattrs.preconf.json, json.loads), (cattrs.preconf.msgpack, msgpack.loads)],
)
def test_a_preset_writes_jscalendar_and_reads_it_back(preset, parse):
    converter = configured(preset.make_converter)
    booking = converter.structure(BOOKING, Booking)
    assert parse(converter.dumps(booking)) == BOOKING
    assert converter.loads(converter.dumps(booking), Booking) == booking


def test_the_hooks_for_other_types_stay_as_they_are():
    converter, moment = (
        configured(cattrs.preconf.msgpack.make_converter),
        datetime.fromtimestamp(5, UTC),
    )
    assert converter.unstructure(moment) == 5
    assert converter.structure(["1"], set[int]) == {1}


def test_an_application_can_put_its_own_hook_over_ours():
    converter = configured()
    converter.register_unstructure_hook(jsc.Event, lambda event: event.uid)
    assert converter.unstructure(Booking(jsc.from_dict(EVENT)))["event"] == "choir"


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"event": EVENT | {"duration": "1h"}}, "$.event.duration"),
        ({"event": EVENT | {"keywords": {"a/b": 1}}}, "$.event.keywords.a/b"),
        ({"event": "BEGIN:VEVENT"}, "$.event"),
        ({"others": [TASK, GROUP]}, "$.others[1].@type"),
        ({"group": GROUP | {"entries": [TASK, EVENT | {"title": 5}]}}, "$.group.entries[1].title"),
        ({"event": EVENT | {"start": None}}, "$.event.start"),
        ({"notice": 5}, "$.notice"),
    ],
)
def test_transform_error_finds_the_place(fields, place):
    with pytest.raises(cattrs.BaseValidationError) as caught:
        configured().structure(BOOKING | fields, Booking)
    assert [line.partition(" @ ")[2] for line in cattrs.transform_error(caught.value)] == [place]


def test_without_detailed_validation_the_error_is_ours():
    with pytest.raises(jsc.Error, match='/duration: "1h" is not a duration'):
        configured(detailed_validation=False).structure(EVENT | {"duration": "1h"}, jsc.Event)


def test_an_entry_of_an_unknown_type_is_kept():
    note = {"@type": "example.com:Note", "text": "hi"}
    entry = configured().structure(note, jsc.Event | jsc.UnknownEntry)
    assert configured().unstructure(entry) == note


def test_a_field_of_the_base_class_is_written_as_what_it_holds():
    assert configured().unstructure(jsc.from_dict(TASK), jsc.Object) == TASK
