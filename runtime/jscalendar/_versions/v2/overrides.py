"""The recurrence overrides of one series, in both directions."""

import contextlib
import functools
from typing import Any

from jscalendar._errors import PatchError, Problem, ignore
from jscalendar._json import patch as _patch
from jscalendar._json.members import object_in
from jscalendar._json.values import JsonObject, PatchObject, copy_json, same_json
from jscalendar._limits import Limits
from jscalendar._series.overrides import EXCLUDED, excludes, overridable
from jscalendar._series.privacy import stricter_privacy
from jscalendar._vendor_names import OVERRIDDEN_RELATIONS, V2
from jscalendar._versions.patches import PatchConverter
from jscalendar._versions.tree import Place, is_excerpt
from jscalendar._versions.v2 import schema
from jscalendar._versions.v2.items import read_item, write_item
from jscalendar._versions.v2.vendor import is_verbatim

_ORIGINAL = V2 + "override"
"""The member of an override that stores its 2.0 form, if converting back would give other keys."""

_QUIET = Place(ignore)


def _untyped(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {name: _untyped(member) for name, member in value.items() if name != "@type"}


class Overrides:
    """Converts the overrides of a series, which is given in both versions."""

    def __init__(
        self, rfc8984: JsonObject, version2: JsonObject, limits: Limits, as_read: bool = True
    ) -> None:
        self._version2, self._as_read = version2, as_read
        self._from_version2 = PatchConverter(version2, read_item, limits)
        self._to_version2 = PatchConverter(
            rfc8984, functools.partial(write_item, as_read=as_read), limits
        )

    def read(self, patch: PatchObject, place: Place) -> PatchObject:
        """From 2.0. A patch that does not apply is left for validation to explain."""
        if not patch or excludes(patch):
            return copy_json(patch)
        # Revision 17 ignores the pointers that revision 22 forbids, so such a patch still loads.
        stricter = stricter_privacy(patch, self._version2)
        for key in filter(schema.is_fixed, patch):
            outcome = "still hiding this occurrence" if key in stricter else "ignoring it"
            place.at(key).warn(f"an override cannot patch this; {outcome}")
        patch = {key: copy_json(new) for key, new in patch.items() if not schema.is_fixed(key)}
        try:
            result = self._read(patch, place)
            in_doubt = result.keys() != patch.keys() or None in patch.values()
            if in_doubt and self._write(result, _QUIET).keys() != patch.keys():
                result[_ORIGINAL] = patch
        except PatchError as error:
            if not is_excerpt(self._version2):  # What it patches may not have been fetched.
                place.warn(f"{error.message}; keeping this patch as it is")
            return patch | stricter
        return result | stricter

    def _read(self, patch: PatchObject, place: Place) -> PatchObject:
        relations = {key: new for key, new in patch.items() if key.split("/")[0] == "relatedTo"}
        rest = {
            key: new for key, new in patch.items() if key not in relations and key != "excluded"
        }
        result = overridable(
            self._from_version2.convert(_patch.whole_arrays(rest, self._version2), place)[0]
        )
        return result | ({OVERRIDDEN_RELATIONS: relations} if relations else {})

    def write(self, patch: PatchObject, place: Place) -> PatchObject:
        """To 2.0. A patch that does not apply is refused, unless it is to stay as it was read."""
        if excludes(patch):
            if len(patch) > 1:
                place.warn("this occurrence is excluded; dropping the changes to it")
            return dict(EXCLUDED)
        original = object_in(patch, _ORIGINAL)
        usable = overridable(patch)
        for key in patch:
            if key not in usable:
                place.at(key).warn("RFC 8984 ignores this in an override; dropping it")
        usable = {key: new for key, new in usable.items() if key not in (_ORIGINAL, "excluded")}
        problems: list[Problem] = []
        try:
            with place.locating_errors():
                result = self._write(usable, Place(problems.append, place.steps)) if usable else {}
        except PatchError:
            if is_verbatim(self._version2, self._as_read) or is_excerpt(self._version2):
                return usable
            raise
        if original and "excluded" not in original:
            with contextlib.suppress(PatchError):
                is_current = same_json(self._read(original, _QUIET), usable)
                if is_current and (self._as_read or self._is_same(original, result)):
                    return original
        for problem in problems:
            place.report(problem)
        return result

    def _is_same(self, one: PatchObject, other: PatchObject) -> bool:
        """Whether two patches in 2.0 give the same occurrence."""
        patches = [_patch.whole_arrays(patch, self._version2) for patch in (one, other)]
        results = [_patch.apply(self._version2, patch) for patch in patches]
        return all(
            same_json(*(_untyped(_patch.value_at(result, key)) for result in results))
            for key in _patch.outermost(patches[0] | patches[1])
        )

    def _write(self, patch: PatchObject, place: Place) -> PatchObject:
        rest = {key: new for key, new in patch.items() if key != OVERRIDDEN_RELATIONS}
        result, patched = self._to_version2.convert(rest, place)
        # A participant with another address has to be replaced as a whole.
        result = _patch.widen(
            result, patched, [key for key in result if "/" in key and schema.is_fixed(key)]
        )
        allowed = {key: new for key, new in result.items() if not schema.is_fixed(key)}
        return allowed | object_in(patch, OVERRIDDEN_RELATIONS)
