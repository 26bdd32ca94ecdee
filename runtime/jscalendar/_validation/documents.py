"""Checks a whole JSON value: as I-JSON, and then by the schema and rules of its version."""

from jscalendar import _versions
from jscalendar._json.text import too_deep
from jscalendar._json.values import copy_json
from jscalendar._limits import Limits
from jscalendar._validation.ijson import check_ijson, scalar_or_null
from jscalendar._validation.rules.attach import bundle
from jscalendar._validation.rules.version2 import problems
from jscalendar._validation.schema.findings import Finding, path_of, without_duplicates
from jscalendar._validation.schema.objects import changed

_OLDER = {
    "jsevent": "JSEvent, the 2016 forerunner of JSCalendar",
    "draft": "JSCalendar as it was drafted before RFC 8984",
}


def check(
    value: object,
    limits: Limits,
    kind: str | None = None,
    *,
    version2: bool = False,
    is_plain: bool = False,
) -> list[Finding]:
    """All that is wrong with a document, or with an object of the type `kind`.

    With `version2` it is judged as JSCalendar 2.0, whatever it says. `is_plain` spares a copy of a
    value that has only the classes which `json.loads` gives.
    """
    try:
        faults = list(check_ijson(value, limits))
        if faults or not is_plain:
            value = copy_json(value, scalar_or_null, skip_keys=True)
        findings = check_json(value, kind, version2)
    except RecursionError:
        raise too_deep(limits) from None
    replaced = {found.path for found in faults if found.keyword}
    return faults + [found for found in findings if found.path not in replaced]


def check_json(value: object, kind: str | None, version2: bool) -> list[Finding]:
    """`check` for a value that is known to be plain JSON."""
    version = "2.0" if version2 else "rfc8984" if kind else _versions.recognise(value)
    if version in _OLDER:
        advice = 'load it, or run "jscalendar convert --to jscalendar", to upgrade it'
        path = ("@type",) if "@type" in changed(value) else ()
        return [Finding(f"this is {_OLDER[version]}; {advice}", path)]
    schema = bundle("jscalendar2" if version == "2.0" else "jscalendar")
    findings = (schema.definitions[kind] if kind else schema.root).check(value)
    if version == "2.0":
        more = problems(value)
        findings = [*findings, *(Finding(p.message, path_of(p.pointer), p.severity) for p in more)]
    return without_duplicates(findings)
