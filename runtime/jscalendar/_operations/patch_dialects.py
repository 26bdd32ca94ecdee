"""Patches in a dialect, of objects that are in RFC 8984.

An object is written in the dialect and compared or patched there. What the dialect has no place
for is no part of the patch, and so stays as it was.
"""

import attrs

from jscalendar import _codec, model
from jscalendar._errors import Error, LimitError, Problem, Report, ignore
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import escape, follow, split_key
from jscalendar._json.values import JsonObject, PatchObject, same_json
from jscalendar._limits import Limits, refunded
from jscalendar._schemas import Dialect
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._series.zone_ids import without_orphans
from jscalendar._vendor_names import V1
from jscalendar._versions.dialects import from_dialect, to_dialect
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES, SERVER_SET

_READ_ONLY = SERVER_SET | {"x-href"}
_CALENDARS = ("calendarId", "calendarIds")
_STORED_RULES = V1 + "recurrence"
# Members that are converted together.
_LINKED = ({*SERIES_MEMBERS}, {"participants", "replyTo"})


@attrs.frozen
class Translator:
    """Between RFC 8984 JSON and that of one dialect."""

    dialect: Dialect
    limits: Limits

    def write(self, value: JsonObject, report: Report = ignore) -> JsonObject:
        # What can be written can be compared and patched, though that writes it a few times.
        with refunded():
            return self.write_part(value, report)

    def write_part(self, value: JsonObject, report: Report) -> JsonObject:
        """`write` for a value in a patch, of which there can be any number."""
        return to_dialect(value, self.dialect, report, self.limits, as_read=True)

    def read(self, value: JsonObject) -> JsonObject:
        with refunded():
            return _through_codec(from_dialect(value, self.dialect, ignore, self.limits))

    def write_both(
        self, old: JsonObject, new: JsonObject, report: Report
    ) -> tuple[JsonObject, JsonObject]:
        """Two revisions of an object. Only the problems of what changed are reported."""
        known: dict[Problem, None] = {}
        problems: dict[Problem, None] = {}
        written = self.write(old, known.setdefault), self.write(new, problems.setdefault)
        for problem in problems:
            steps = split_key(problem.pointer)[1:]
            if problem not in known or (steps and _differ_at(steps, old, new)):
                report(problem)
        return written

    def update(self, old: JsonObject, new: JsonObject) -> PatchObject:
        """The patch that a server takes (RFC 8620, 5.3). An event cannot be in no calendar."""
        patch = _patch.diff(old, new)
        if str(old.get("@type")) in PROPERTIES.keys() - DOCUMENT_TYPES:
            return patch
        if self.dialect == "jscalendar-draft":
            # Cyrus applies a key into an override to the occurrence, or ignores it.
            keys = [key.split("/") for key in patch if key.startswith("recurrenceOverrides/")]
            whole = ["/".join(steps[:2]) for steps in keys]
            patch = _patch.outermost(patch | {key: _patch.value_at(new, key) for key in whole})
            # The user's own participant stays theirs for as long as it is there.
            user = _patch.value_at(new, ["participants", str(old.get("participantId"))])
            if user and not new.get("participantId"):
                patch.pop("participantId", None)
        return {
            key: value
            for key, value in patch.items()
            if key not in _READ_ONLY and not (key in _CALENDARS and value is None)
        }

    def merge(
        self, source: JsonObject, before: JsonObject, after: JsonObject, report: Report
    ) -> JsonObject:
        """`source`, which is written as `before`, changed so that it is written as `after`."""
        old, new = self.read(before), self.read(after)
        if same_json(old, source):
            return new
        changes, wanted = _patch.diff(old, new), [after, self.write(new)]
        result = _with_changes(source, old, new)
        if self._is_written_as(result, wanted):
            return without_orphans(result)
        # The patch is of something that only stands in for a member of `source`, as overrides
        # do for a second rule. So that member is replaced, or else all of them.
        names = {split_key(key)[0] for key in changes}
        for linked in _LINKED:
            names |= linked if names & linked else set()
        new = self._with_stored_rules(new, after)
        result = _patch.apply(source, {escape(name): new.get(name) for name in sorted(names)})
        if not self._is_written_as(result, wanted):
            result = new
        self._report_replaced(source, result, report)
        return without_orphans(result)

    def _with_stored_rules(self, item: JsonObject, written: JsonObject) -> JsonObject:
        """2.0 stores the rules that its overrides can only approach. They count if they fit."""
        rules = item.get(_STORED_RULES)
        if not isinstance(rules, dict) or not rules.keys() <= set(SERIES_MEMBERS):
            return item
        bare = _patch.apply(item, {_STORED_RULES: None, "recurrenceOverrides": None}) | rules
        implied = (self._tried(bare) or {}).get("recurrenceOverrides", {})
        overrides = item.get("recurrenceOverrides", {}).items()
        own = {time: patch for time, patch in overrides if patch != implied.get(time)}
        result = _patch.apply(bare, {"recurrenceOverrides": own or None})
        return result if self._is_written_as(result, [written]) else item

    def _report_replaced(self, source: JsonObject, result: JsonObject, report: Report) -> None:
        """A loss in writing `source` is a real one where `result` has what was written."""
        problems: list[Problem] = []
        self.write(source, problems.append)
        for problem in problems:
            name = split_key(problem.pointer)[1:2]
            if _differ_at(name, source, result):
                report(Problem("", str(problem), problem.severity))

    def _is_written_as(self, value: JsonObject, wanted: list[JsonObject]) -> bool:
        written = self._tried(value)
        return any(same_json(written, each) for each in wanted)

    def _tried(self, value: JsonObject) -> JsonObject | None:
        try:
            return self.write(_through_codec(value))
        except LimitError:
            raise
        except Error:
            return None


def _with_changes(source: JsonObject, old: JsonObject, new: JsonObject) -> JsonObject:
    """`source`, changed as `old` was to give `new`. The entries of a group are matched by uid."""
    changes = _patch.applicable(_patch.diff(old, new), source)
    if source.get("@type") == "Group" and changes.get("entries"):
        sources, olds = (
            {_identity(e): e for e in each.get("entries", ())} for each in (source, old)
        )
        changes["entries"] = [
            _with_changes(sources[key], olds[key], entry)
            if (key := _identity(entry)) in sources and key in olds
            else entry
            for entry in new["entries"]
        ]
    return _patch.apply(source, changes)


def _identity(entry: JsonObject) -> str:
    return repr([entry.get("uid"), entry.get("recurrenceId")])


def _through_codec(value: JsonObject) -> JsonObject:
    """The JSON that the typed object would give, which is what the writers expect."""
    kind = str(value.get("@type"))
    if kind not in PROPERTIES:
        return value
    return _codec.unstructure(
        _codec.structure_as(getattr(model, kind), value, ignore, partial=True)
    )


def _differ_at(steps: list[str], one: JsonObject, other: JsonObject) -> bool:
    return not same_json(follow(one, steps)[1], follow(other, steps)[1])
