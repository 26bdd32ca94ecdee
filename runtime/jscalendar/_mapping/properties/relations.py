"""RELATED-TO in events and tasks (draft -04, 5.27; RFC 9253, 9.1)."""

from jscalendar._json.pointer import escape
from jscalendar._mapping.core.jcal import without
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter, capitals
from jscalendar._mapping.core.writer import ComponentWriter

_WORDS = capitals("parent", "child", "first", "next")
_TYPES = {**_WORDS, "SIBLING": "next"}


def _read(reader: ComponentReader) -> None:
    for prop in reader.each("related-to", "text"):
        word = str(prop[1].get("reltype", "PARENT")).upper()
        if word not in _TYPES or not prop[3]:
            reader.carried.append(prop)
            continue
        related = reader.obj.setdefault("relatedTo", {})
        relation = related.setdefault(prop[3], {"@type": "Relation", "relation": {}})
        relation["relation"][_TYPES[word]] = True
        unused = without(prop[1], "reltype") if word in _WORDS else prop[1]
        reader.note(f"relatedTo/{escape(prop[3])}", prop, unused)


def _write(writer: ComponentWriter) -> None:
    writer.exact = False
    for uid, relation in writer.members("relatedTo"):
        path = f"relatedTo/{escape(uid)}"
        noted = str(writer.noted(path, "related-to").get("reltype")).upper()
        if not relation.get("relation") and writer.text(uid):
            # RFC 8984 leaves its kind open. Like iCalendar, 2.0 takes it to lead to a parent.
            writer.add(path, "related-to", {}, "text", writer.text(uid))
        for word, name in _WORDS.items():
            if name in (relation.get("relation") or ()) and writer.text(uid):
                parameters = {} if _TYPES.get(noted) == name else {"reltype": word}
                writer.add(path, "related-to", parameters, "text", writer.text(uid))


RELATIONS = Converter("related-to", "relatedTo", _read, _write)
