"""Links: ATTACH, IMAGE, URL, LINK and STRUCTURED-DATA (draft -25, 3.4; draft -04, 5.34)."""

import base64
import re
from typing import Any

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import free_id, id_of
from jscalendar._mapping.core.jcal import Parameters, listed, one_or_more
from jscalendar._mapping.core.parameters import (
    Parameter,
    read_parameters,
    text_parameter,
    write_parameters,
)
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter, capitals
from jscalendar._mapping.core.uris import add_uri, read_uri
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._strings.syntax import is_media_type, is_relation_name, is_uri
from jscalendar._strings.uris import mended
from jscalendar._syntax.ical import Property
from jscalendar._vendor_names import V2

_DISPLAYS = capitals("badge", "graphic", "fullsize", "thumbnail")
_ALL_DISPLAYS = V2 + "display"
_BASE64 = re.compile(r"[A-Za-z0-9+/]+={0,2}")


def _size(value: Any) -> int | None:
    plain = isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 16
    return int(value) if plain else None


def _display(value: Any) -> str | None:
    """The first purpose that RFC 8984 knows. It has room for only one."""
    return next(filter(None, (_DISPLAYS.get(word.upper()) for word in listed(value))), None)


def _relation(value: Any) -> str | None:
    """A link relation type: a registered name, or a URI (RFC 8288, 2.1)."""
    if not isinstance(value, str):
        return None
    return value.lower() if is_relation_name(value.lower()) else value if is_uri(value) else None


_TYPE = text_parameter("fmttype", "contentType", is_media_type)
_SIZE = Parameter("size", "size", _size, str)
_FILE = (_TYPE, text_parameter("filename", "title"), _SIZE)
_LABEL = text_parameter("label", "title")
_DISPLAY = Parameter(
    "display",
    "display",
    _display,
    lambda value: value.upper() if value.upper() in _DISPLAYS else None,
)

# Each property, with the relation that it stands for and the parameters that it takes.
_KINDS = {
    "attach": ("enclosure", _FILE),
    "image": ("icon", (*_FILE, _DISPLAY)),
    "url": ("describedby", (_TYPE, _LABEL, _SIZE)),
    "link": (None, (_TYPE, _LABEL, _SIZE, Parameter("linkrel", "rel", _relation, _relation))),
    "structured-data": (None, (_TYPE,)),
}
_BY_RELATION = {relation: name for name, (relation, _) in _KINDS.items() if relation}
_SECOND_URL = ("link", _KINDS["url"][0])
"""How a link is written that would be URL, if a component could have two."""


def _data_prefix(link: JsonObject) -> str:
    media_type = link.get("contentType") or "application/octet-stream"
    media_type = media_type.replace(" ", "").replace("#", "%23")
    return mended(f"data:{media_type};base64,") or "data:;base64,"


def _read_link(prop: Property, reader: ComponentReader, before_url: bool) -> None:
    name, kind = prop[0], prop[2]
    relation, rows = _KINDS[name]
    link: JsonObject = {"@type": "Link", "href": ""}
    unused = read_parameters(rows, prop, link)
    inline = name == "structured-data" and kind == "text"
    if inline:
        link["href"] = _data_prefix(link) + base64.b64encode(prop[3].encode()).decode()
    elif kind == "binary" and name not in ("url", "link") and _BASE64.fullmatch(prop[3]):
        link["href"] = _data_prefix(link) + prop[3]
        unused.pop("encoding", None)
    elif kind == "uri" or (name != "link" and kind in ("unknown", "text")):
        link["href"], spelling = read_uri(prop, reader)
        unused |= spelling
    else:
        reader.carried.append(prop)
    if not link["href"]:
        return
    if relation:
        link["rel"] = relation
    if "display" in link and len(listed(prop[1]["display"])) > 1:
        unused["display"] = prop[1]["display"]
    links = reader.obj.setdefault("links", {})
    key = free_id(links, id_of(str(prop[3])), prop[1].get("jsid"))
    links[key] = link
    path = f"links/{key}/href"
    is_second_url = (name, link.get("rel")) == _SECOND_URL and not before_url
    unusual = name == "structured-data" or (name == "link" and link.get("rel") in _BY_RELATION)
    reader.note(path, prop, unused, always=unusual and not is_second_url)
    if inline:
        reader.notes[path]["valueType"] = "text"


def _read(reader: ComponentReader) -> None:
    # In the order of the text, which is the order of the links.
    has_url = False
    for prop in reader.component[1]:
        if prop[0] == "url" and has_url:
            reader.repeated(prop)
        elif prop[0] in _KINDS and prop[0] in reader.by_name:
            _read_link(prop, reader, before_url=not has_url and "url" in reader.by_name)
            has_url |= prop[0] == "url" and prop[3] != ""


def _property_for(link: JsonObject, origin: str | None, has_url: bool) -> str:
    relation = link.get("rel")
    if origin == "link" or (origin in ("attach", "image", "structured-data") and relation is None):
        return origin
    name = _BY_RELATION.get(relation or "describedby", "link")
    return "link" if name == "url" and has_url else name


def _inline(link: JsonObject, name: str, note: JsonObject) -> tuple[str, str] | None:
    """The type and value of a "data:" URI that reading would make again."""
    prefix = _data_prefix(link)
    data = link["href"][len(prefix) :]
    if name in ("url", "link") or not link["href"].startswith(prefix):
        return None
    if len(data) % 4 or not _BASE64.fullmatch(data):
        return None
    if name == "structured-data" and note.get("valueType") == "text":
        return "text", base64.b64decode(data).decode(errors="replace")
    return "binary", data


def _all_displays(link: JsonObject) -> list[str]:
    """The purposes that an image had in JSCalendar 2.0, unless `display` was edited since."""
    stored = link.get(_ALL_DISPLAYS)
    if not isinstance(stored, dict) or next(iter(stored), None) != link.get("display"):
        return []
    return [purpose.upper() for purpose in stored if purpose.upper() in _DISPLAYS]


def _write(writer: ComponentWriter) -> None:
    writer.exact = False
    has_url = False
    taken: set[str] = set()
    for key, link in writer.members("links"):
        path, uri = f"links/{key}/href", mended(link["href"])
        if uri is None:
            continue
        name = _property_for(link, writer.origin(path), has_url)
        has_url |= name == "url"
        parameters = write_parameters(_KINDS[name][1], link, writer)
        if name == "link" and "linkrel" not in writer.noted(path, name):
            parameters.setdefault("linkrel", "related")  # RFC 9253, 8.2 requires one.
        noted = writer.noted(path, name).get("display", "")
        if "display" in parameters and _display(noted) == link["display"]:
            del parameters["display"]
        if name == "image" and (purposes := _all_displays(link)):
            parameters["display"] = one_or_more(purposes)
            if len(purposes) == len(link[_ALL_DISPLAYS]):
                writer.expressed.add(("links", key, _ALL_DISPLAYS))
        if inline := _inline(link, name, writer.notes.get(path, {})):
            prop = writer.add(path, name, parameters, inline[0], writer.text(inline[1]))
        else:
            prop = add_uri(writer, path, name, parameters, "uri", uri)
        writer.register("links", key, prop, free_id(taken, id_of(prop[3])))
        taken.add(key)


def read_alternate(obj: JsonObject, unused: Parameters, name: str) -> None:
    """Turn the parameter ALTREP or DIR into a link of the object (draft -04, 5.2)."""
    href = unused.get(name)
    if isinstance(href, str) and is_uri(href):
        links = obj.setdefault("links", {})
        link = {"@type": "Link", "href": unused.pop(name), "rel": "alternate"}
        if link not in links.values():
            links[free_id(links, "1")] = link


def write_alternate(obj: JsonObject, name: str) -> Parameters:
    for link in (obj.get("links") or {}).values():
        if link.get("rel") == "alternate" and is_uri(link["href"]):
            return {name: link["href"]}
    return {}


def has_more_than_alternate(obj: JsonObject) -> bool:
    """Whether the links of an object need more than one parameter."""
    return len(obj.get("links") or ()) > len(write_alternate(obj, "altrep"))


LINKS = Converter(" ".join(_KINDS), "links", _read, _write)
INNER_LINKS = LINKS._replace(names="attach image url link")
"""For a location or a participant, whose STRUCTURED-DATA is carried (draft -25, A.1.2)."""
