"""A calendar file in which items are replaced one by one."""

from pathlib import Path

import attrs

import jscalendar as jsc
from jscalendar._cli import streams
from jscalendar._cli.inputs import Reading
from jscalendar._cli.messages import Summary
from jscalendar._errors import ignore
from jscalendar._io import archives, formats, mail
from jscalendar._io.content import Options, content_of
from jscalendar._io.files import read_file


class StoredCalendar:
    """It is written back in the format that it had. A missing or empty file has no items."""

    def __init__(self, summary: Summary, reading: Reading) -> None:
        self._summary, self._reading = summary, reading
        self._format: jsc.Format = formats.format_of(summary.name) or "jscalendar"
        self._group, self._was_group, self._changed = jsc.Group(entries=[]), True, False
        path = Path(summary.name)
        data = read_file(path, reading.limits) if path.exists() else b""
        if data.strip():
            self._format = _format_in(data, reading)
            loaded = jsc.loads(data, encoding=reading.encoding, **reading.checks(summary))
            self._was_group = isinstance(loaded, jsc.Group)
            self._group = loaded if isinstance(loaded, jsc.Group) else jsc.Group(entries=[loaded])

    def item(self, uid: str) -> jsc.Group | None:
        return item_in(self._group, uid)

    def replace(self, old: jsc.Group | None, new: jsc.Document | None) -> None:
        entries = self._group.entries
        uids = {item.uid for item in (*old.events, *old.tasks)} if old else set()
        is_old = [isinstance(each, jsc.Event | jsc.Task) and each.uid in uids for each in entries]
        place = is_old.index(True) if any(is_old) else len(entries)
        entries[:] = [entry for entry, gone in zip(entries, is_old, strict=True) if not gone]
        entries[place:place] = new.entries if isinstance(new, jsc.Group) else [new] if new else []
        if isinstance(new, jsc.Group):
            self._group.time_zones = new.time_zones | self._group.time_zones
        self._changed = True

    def remove(self, uid: str) -> None:
        entries = self._group.entries
        entries[:] = [entry for entry in entries if getattr(entry, "uid", None) != uid]

    def save(self) -> None:
        if not self._changed:
            return
        calendar: jsc.Document = self._group
        match self._group.entries:
            case [jsc.Event() | jsc.Task() as only] if not self._was_group:
                calendar = only
        text = jsc.dumps(calendar, self._format, indent=2, **self._reading.checks(self._summary))
        streams.write_document(text, self._summary.name)


def item_in(calendar: jsc.Group, uid: str) -> jsc.Group | None:
    """The entries of a uid, and the later parts that the same organizer's series was split into."""
    items = [entry for entry in calendar.entries if isinstance(entry, jsc.Event | jsc.Task)]
    own = next((entry for entry in items if entry.uid == uid), None)
    if own is None:
        return None

    def is_part(entry: jsc.Event | jsc.Task) -> bool:
        link = entry.related_to.get(uid)
        return link is not None and "first" in link.relation and entry.reply_to == own.reply_to

    uids = {uid, *(entry.uid for entry in items if is_part(entry))}
    return attrs.evolve(calendar, entries=[entry for entry in items if entry.uid in uids])


def _format_in(data: str | bytes, reading: Reading) -> jsc.Format:
    options = Options(ignore, reading.limits)
    content = content_of(data, options)
    row, _ = formats.parse(content, options)
    name = next((name for name in formats.FORMAT_NAMES if formats.FORMATS[name] is row), None)
    if name is None or mail.is_mail(data) or (isinstance(data, bytes) and archives.is_gzip(data)):
        raise jsc.Error("this file cannot be written back; convert it to a plain calendar first")
    return "jscalendar2" if isinstance(content.json, dict) and "version" in content.json else name
