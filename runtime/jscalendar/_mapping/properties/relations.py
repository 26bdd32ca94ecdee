"""RELATED-TO in events and tasks (draft -04, 5.27; RFC 9253, 9.1)."""

from jscalendar._json.members import without
from jscalendar._json.pointer import escape
from jscalendar._mapping.core.jcal import listed
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter, capitals
from jscalendar._mapping.core.writer import ComponentWriter

_WORDS = capitals("parent", "child", "first", "next")
_TYPES = {**_WORDS, "SIBLING": "next"}


def _read(reader: ComponentReader) -> None:
    for prop in reader.each("related-to", "text", "uid"):
        words = ",".join(listed(prop[1].get("reltype", "PARENT"))).upper().split(",")
        known = _TYPES if len(words) == 1 else _WORDS
        if not prop[3] or any(word not in known for word in words):
            reader.carried.append(prop)
            continue
        related = reader.obj.setdefault("relatedTo", {})
        relation = related.setdefault(prop[3], {"@type": "Relation", "relation": {}})
        relation["relation"].update((_TYPES[word], True) for word in words)
        path = f"relatedTo/{escape(prop[3])}"
        unused = without(prop[1], "reltype") if words[0] in _WORDS else prop[1]
        reader.note(path, prop, unused, always=prop[2] == "uid")
        if prop[2] == "uid":
            reader.notes[path]["valueType"] = "uid"


def _write(writer: ComponentWriter) -> None:
    writer.exact = False
    for uid, relation in writer.members("relatedTo"):
        path = f"relatedTo/{escape(uid)}"
        noted = str(writer.noted(path, "related-to").get("reltype")).upper()
        kind = "uid" if writer.notes.get(path, {}).get("valueType") == "uid" else "text"
        if not relation.get("relation") and writer.text(uid):
            # RFC 8984 leaves its kind open. Like iCalendar, 2.0 takes it to lead to a parent.
            writer.add(path, "related-to", {}, kind, writer.text(uid))
        for word, name in _WORDS.items():
            if name in (relation.get("relation") or ()) and writer.text(uid):
                parameters = {} if _TYPES.get(noted) == name else {"reltype": word}
                writer.add(path, "related-to", parameters, kind, writer.text(uid))


RELATIONS = Converter("related-to", "relatedTo", _read, _write)
