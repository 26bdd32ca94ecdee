"""RELATED-TO in events and tasks (draft -04, 5.27; RFC 9253, 9.1)."""

from jscalendar._json.pointer import escape
from jscalendar._mapping.core.rows import Topic, capitals
from jscalendar._mapping.core.source import Source, without
from jscalendar._mapping.core.target import Target

_WORDS = capitals("parent", "child", "first", "next")
_TYPES = {**_WORDS, "SIBLING": "next"}


def _read(source: Source) -> None:
    for prop in source.each("related-to", "text"):
        word = str(prop[1].get("reltype", "PARENT")).upper()
        if word not in _TYPES or not prop[3]:
            source.kept.append(prop)
            continue
        related = source.obj.setdefault("relatedTo", {})
        relation = related.setdefault(prop[3], {"@type": "Relation", "relation": {}})
        relation["relation"][_TYPES[word]] = True
        unused = without(prop[1], "reltype") if word in _WORDS else prop[1]
        source.note(f"relatedTo/{escape(prop[3])}", prop, unused)


def _write(target: Target) -> None:
    target.exact = False
    for uid, relation in target.members("relatedTo"):
        path = f"relatedTo/{escape(uid)}"
        noted = str(target.noted(path, "related-to").get("reltype")).upper()
        for word, name in _WORDS.items():
            if name in (relation.get("relation") or ()) and target.text(uid):
                parameters = {} if _TYPES.get(noted) == name else {"reltype": word}
                target.add(path, "related-to", parameters, "text", target.text(uid))


RELATIONS = Topic("related-to", "relatedTo", _read, _write)
