"""The title, the description and their language."""

import html
import re

from jscalendar._json.members import without
from jscalendar._mapping.core.ids import digest
from jscalendar._mapping.core.jcal import Parameters, is_derived
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._strings.syntax import is_language_tag, is_text_media_type
from jscalendar._syntax.ical import Property, read_as
from jscalendar._vendor_names import V2
from jscalendar.model._tables import DEFAULTS

_BREAK = re.compile(r"<(?:br|/p|/div|/li|/h[1-6]|/tr)\b[^<>]*>", re.IGNORECASE)
_TAG = re.compile(r"<[^<>]*>")

_PLAIN_TYPE = DEFAULTS["Event"]["descriptionContentType"]
_PLAIN = re.compile(r'text/plain(\s*;\s*charset="?utf-8"?)?', re.IGNORECASE)

_PARTICIPANT_TYPE = V2 + "descriptionContentType"

_PLAIN_WAS = "x-plain-was"
"""On STYLED-DESCRIPTION: a digest of the derived DESCRIPTION, which is what most software edits."""


def _read_text(reader: ComponentReader, prop: Property, member: str, *used: str) -> None:
    reader.obj[member] = prop[3]
    if prop[1]:
        language = prop[1].get("language")
        valid = isinstance(language, str) and is_language_tag(language)
        if valid and reader.obj.setdefault("locale", language) == language:
            used += ("language",)
        reader.note(member, prop, without(prop[1], *used))


def _one_text(reader: ComponentReader, name: str) -> Property | None:
    found: list[Property] | None = reader.by_name.get(name)
    if found is None:
        return None
    if len(found) == 1 and found[0][2] == "text":
        return found[0]
    texts = list(reader.each(name, "text"))
    if texts:
        reader.set_aside_carried(name)
    for prop in texts[1:]:
        if reader.component[0] == "vcalendar" and prop[1] != texts[0][1]:
            reader.carried.append(prop)  # RFC 7986 allows one for each language.
        elif prop != texts[0]:
            reader.repeated(prop)
    return texts[0] if texts else None


def _read_description(reader: ComponentReader) -> None:
    plain = _one_text(reader, "description")
    for given in reader.by_name.get("styled-description", ()):
        prop = read_as(given, "text")
        if plain and _PLAIN_WAS in prop[1]:
            if prop[1][_PLAIN_WAS] != _digest_of_words(plain[3]):
                reader.set_aside(given, "is older than an edit of DESCRIPTION")
                plain = [plain[0], without(plain[1], "derived"), *plain[2:]]
                continue
            plain = None
        media_type = prop[1].get("fmttype", _PLAIN_TYPE)
        usable = prop[2] == "text" and not is_derived(prop) and "description" not in reader.obj
        if usable and isinstance(media_type, str) and is_text_media_type(media_type):
            if media_type == _PLAIN_TYPE:
                reader.note("description", prop, {}, always=True)
                _read_text(reader, prop, "description", _PLAIN_WAS)
            else:
                reader.note("description", prop, {}, always=bool(_PLAIN.fullmatch(media_type)))
                _read_text(reader, prop, "description", "fmttype", _PLAIN_WAS)
                reader.obj["descriptionContentType"] = media_type
        else:
            reader.carried.append(given)
    if plain and "description" not in reader.obj:
        _read_text(reader, plain, "description")
    elif plain and not (is_derived(plain) and plain[3] == plain_text(reader.obj)):
        reader.carried.append(plain)


def plain_text(obj: dict[str, str]) -> str:
    """A styled description for software that shows only DESCRIPTION."""
    if "html" not in obj.get("descriptionContentType", "").lower():
        return obj["description"]
    text = html.unescape(_TAG.sub("", _BREAK.sub("\n", obj["description"])))
    return "".join([char for char in text if char >= " " or char in "\n\t"]).strip()


def _digest_of_words(text: str) -> str:
    # Some software trims and wraps texts, which is no edit.
    return digest(text.split())


def _language(writer: ComponentWriter, member: str, name: str) -> Parameters:
    locale = writer.obj.get("locale")
    if not (locale and is_language_tag(locale)):
        return {}
    # A text keeps its own LANGUAGE, unless no text gave the locale: then that was assigned.
    texts = [each for each in ("title", "description") if each in writer.obj]
    is_assigned = all("language" in writer.notes.get(t, {}).get("parameters", ()) for t in texts)
    is_due = is_assigned or "language" not in writer.noted(member, name)
    return {"language": locale} if is_due else {}


def _write_description(writer: ComponentWriter) -> None:
    obj = writer.obj
    text = writer.text(obj["description"])
    media_type = obj.get("descriptionContentType")
    styled = media_type and not _PLAIN.fullmatch(media_type) and is_text_media_type(media_type)
    if not (styled or (writer.notes and writer.origin("description") == "styled-description")):
        parameters = _language(writer, "description", "description") if "locale" in obj else {}
        writer.add("description", "description", parameters, "text", text)
        return
    parameters = _language(writer, "description", "styled-description")
    if styled or (media_type and media_type != _PLAIN_TYPE and _PLAIN.fullmatch(media_type)):
        parameters["fmttype"] = media_type
    carried, plain = writer.take("description"), writer.text(plain_text(obj))
    if writer.context.carriers and not carried:
        parameters[_PLAIN_WAS] = _digest_of_words(plain)
    writer.add("description", "styled-description", parameters, "text", text)
    writer.properties += carried[:1] or [["description", {"derived": "TRUE"}, "text", plain]]


def texts(title_name: str) -> Converter:
    """The converter for a component whose title is in the property `title_name`."""

    def read(reader: ComponentReader) -> None:
        if prop := _one_text(reader, title_name):
            _read_text(reader, prop, "title")
        _read_description(reader)

    def write(writer: ComponentWriter) -> None:
        obj = writer.obj
        if "locale" in obj or "descriptionContentType" in obj:
            writer.exact = False
        if obj.get("title") is not None:
            parameters = _language(writer, "title", title_name) if "locale" in obj else {}
            writer.add("title", title_name, parameters, "text", writer.text(obj["title"]))
        if obj.get("description") is not None:
            _write_description(writer)

    names = f"{title_name} description styled-description"
    return Converter(names, "title description descriptionContentType locale", read, write)


def _read_participant(reader: ComponentReader) -> None:
    _read_description(reader)
    obj = reader.obj
    if media_type := obj.pop("descriptionContentType", None):
        obj[_PARTICIPANT_TYPE] = media_type
    if language := obj.pop("locale", None):  # A participant has no such member.
        name = "styled-description" if media_type else "description"
        reader.note("description", [name], {"language": language})


def _write_participant(writer: ComponentWriter) -> None:
    participant = writer.obj
    media_type = participant.get(_PARTICIPANT_TYPE)
    writer.obj = {"description": participant["description"]}
    if isinstance(media_type, str):
        writer.obj["descriptionContentType"] = media_type
    _write_description(writer)
    writer.obj = participant


PARTICIPANT_DESCRIPTION = Converter(
    "description styled-description", "description", _read_participant, _write_participant
)
"""Only JSCalendar 2.0 gives the description of a participant a media type."""
