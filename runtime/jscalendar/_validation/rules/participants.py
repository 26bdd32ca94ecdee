"""How participants and alerts refer to their neighbours (RFC 8984, 4.4.6 and 4.5.2)."""

from collections.abc import Iterator

from jscalendar._json.patch import Patched
from jscalendar._json.values import show
from jscalendar._series.members import REFERENCES
from jscalendar._strings.syntax import is_id
from jscalendar._validation.schema.findings import Finding, warning
from jscalendar._validation.schema.objects import Members, changed, members_of

_NOT_IN_MESSAGES = ("scheduleForceSend", "scheduleStatus")


def check_participants(item: Members) -> Iterator[Finding]:
    participants = changed(item).get("participants")
    for key, participant in changed(participants).items():
        for finding in _check_participant(changed(participant), item):
            yield finding.under("participants", key)
    if isinstance(participants, Patched):
        yield from _check_removals(participants)


def _check_participant(members: Members, item: Members) -> Iterator[Finding]:
    participants = members_of(item, "participants")
    for name in REFERENCES:
        for other in changed(members.get(name)):
            if other not in participants and is_id(other):
                yield Finding(_no_participant(other), (name, other))
    inviter, place = members.get("invitedBy"), members.get("locationId")
    if isinstance(inviter, str) and inviter not in participants:
        yield warning(_no_participant(inviter), "invitedBy")
    if isinstance(place, str) and place not in members_of(item, "locations"):
        yield warning(f'"locations" has no {show(place)}, so this is ignored', "locationId")
    if "method" in item:
        for name in _NOT_IN_MESSAGES:
            if name in members:
                message = f'{show(name)} is not allowed in a scheduling message, as "method" is set'
                yield Finding(message, (name,))


def _check_removals(participants: Patched) -> Iterator[Finding]:
    """For each participant that a patch removes, one reference that it leaves behind."""
    for removed in participants.changes:
        if removed not in participants and removed in participants.base:
            for key, name in participants.of_base(_referrers).get(removed, ()):
                if removed in members_of(members_of(participants, key), name):
                    yield Finding(_no_participant(removed), ("participants", key, name, removed))
                    break


def _referrers(participants: Members) -> dict[str, list[tuple[str, str]]]:
    result: dict[str, list[tuple[str, str]]] = {}
    for key in participants:
        for name in REFERENCES:
            for other in members_of(members_of(participants, key), name):
                result.setdefault(other, []).append((key, name))
    return result


def _no_participant(key: str) -> str:
    return f'"participants" has no {show(key)}; use the id of a participant'


def check_alerts(item: Members) -> Iterator[Finding]:
    for key, alert in changed(changed(item).get("alerts")).items():
        for other in changed(changed(alert).get("relatedTo")):
            if other not in item["alerts"]:
                yield warning(f'"alerts" has no {show(other)}', "alerts", key, "relatedTo", other)
