"""Repairing invalid URIs on reading, and restoring their spelling on writing."""

import re

from jscalendar._json.values import show
from jscalendar._mapping.core.jcal import Parameters
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._strings.uris import mended
from jscalendar._syntax.ical import Property

SPELLING = "x-spelling"
_ESCAPE = re.compile(r"\\(?=[,;:])")


def unescaped(prop: Property, reader: ComponentReader) -> str:
    """A URI without the escapes of a text, which some servers add. No URI has a backslash."""
    given: str = prop[3]
    if "\\" not in given or not _ESCAPE.search(given):
        return given
    message = f"{prop[0].upper()} is escaped like a text; reading it without the backslashes"
    reader.context.warn(prop, message)
    return _ESCAPE.sub("", given)


def read_uri(prop: Property, reader: ComponentReader) -> tuple[str | None, Parameters]:
    """The valid URI of a property, if any, and the parameters that record its spelling."""
    text = unescaped(prop, reader)
    uri = mended(text)
    if uri is None:
        if prop[3] or prop[1]:
            reader.set_aside(prop, f"{show(prop[3])} is not a URI")
    elif uri != text:
        message = f"{prop[0].upper()} {show(prop[3])} is not a URI; reading it as {show(uri)}"
        reader.context.warn(prop, message)
        return uri, {SPELLING: text}
    return uri, {}


def add_uri(
    writer: ComponentWriter, path: str, name: str, parameters: Parameters, kind: str, uri: str
) -> Property:
    """Write a URI, in its original spelling unless it has been edited."""
    prop = writer.add(path, name, parameters, kind, uri)
    spelling = prop[1].pop(SPELLING, None)
    if isinstance(spelling, str) and mended(spelling) == uri:
        prop[3] = spelling
    return prop
