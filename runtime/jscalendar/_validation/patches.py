"""Whether the values in a patch are valid: rule 4 of RFC 8984, 1.4.9."""

from jscalendar._errors import PatchError, Problem, Report
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import Limits
from jscalendar._schemas import Dialect
from jscalendar._validation.documents import check
from jscalendar._validation.rules.patches import blame
from jscalendar._validation.schema.findings import Finding, path_of
from jscalendar._validation.schema.wording import did_you_mean
from jscalendar._versions.dialects import DRAFT_NAME, from_dialect
from jscalendar._versions.recognise import DRAFT_TYPES
from jscalendar.model._tables import DOCUMENT_TYPES


def check_patch(
    before: JsonObject,
    after: JsonObject,
    patch: PatchObject,
    kind: str | None,
    dialect: Dialect,
    report: Report,
    limits: Limits,
) -> None:
    """Raise for the first error that a patch brought about, and report the unknown names it set.

    `kind` is the type that `after` must have, or `None` for any document.
    """
    is_document = kind is None or kind in DOCUMENT_TYPES
    is_draft = is_document and dialect == "jscalendar-draft"

    def findings(value: JsonObject) -> list[Finding]:
        if dialect == "jscalendar":
            return check(value, limits, kind, is_plain=True)
        if dialect == "jscalendar2" and is_document:
            # JMAP may leave out the type and the version.
            implied = {} if "@type" in before else {"@type": "Event"}
            return check(implied | value, limits, kind, version2=True)
        # No schema describes the draft form, so it is checked as what it is read as.
        repairs: list[Problem] = []
        found = check(from_dialect(value, dialect, repairs.append, limits), limits, kind)
        found = _in_draft_terms(found, value) if is_draft else found
        return found + list(map(_fault, repairs))

    suspects = [found for found in findings(after) if found.severity == "error" or found.unread]
    if not suspects:
        return
    known = set(findings(before))
    # An entry may use a zone that its group defines, out of sight.
    inherited = {found.zone for found in known if found.zone}
    new = [found for found in suspects if found not in known and found.zone not in inherited]
    for found in blame([found for found in new if found.severity == "error"], patch, ()):
        raise PatchError(found.message, found.to_problem().pointer)
    for found in blame(new, patch, ()):
        report(found.to_problem())


def _fault(repair: Problem) -> Finding:
    """What reading would have to repair is invalid. In an override, it may be merely ignored."""
    path = path_of(repair.pointer)
    if path[:1] == ("recurrenceOverrides",):
        return Finding(repair.message, path, "warning", unread=True)
    return Finding(repair.message.partition("; ")[0], path)


def _in_draft_terms(findings: list[Finding], value: JsonObject) -> list[Finding]:
    """The draft form has one rule, and other members than RFC 8984."""
    from jscalendar._versions.draft.items import member_names

    names = member_names(DRAFT_TYPES.get(str(value.get("@type")), "Event"))
    result = [
        found._replace(path=("recurrenceRule", *found.path[2:]))
        if found.path[:2] == ("recurrenceRules", 0) and "recurrenceRule" in value
        else found
        for found in findings
        if not (found.unread and len(found.path) == 1)
    ]
    if str(value.get("@type")) not in DRAFT_TYPES:
        result.append(Finding('expected "jsevent", "jstask" or "jsgroup"', ("@type",)))
    for name in value:
        if name not in names:
            message = f"{DRAFT_NAME} has no property {show(name)}{did_you_mean(name, names)}"
            result.append(Finding(message, (name,), "warning", unread=True))
    return result
