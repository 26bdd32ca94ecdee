"""The size of overrides, which iCalendar writes whole and JSCalendar as patches."""

from collections.abc import Iterable

from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._series.instances import patch_for
from jscalendar._series.members import SERIES_MEMBERS


def short_patch(series: JsonObject, key: str, instance: JsonObject) -> PatchObject:
    """The override for an instance. It sets a map where removing most of its entries is longer."""
    whole = [
        name
        for name, value in instance.items()
        if isinstance(value, dict)
        and isinstance(series.get(name), dict)
        and (name == "iCalendar" or len(series[name]) > 2 * len(value) + 2)
    ]
    return patch_for(series, key, instance, whole)


def repeated_size(series: JsonObject, keys: Iterable[str]) -> int:
    """About how many characters the overrides inherit, all together."""
    sizes = {name: len(repr(value)) for name, value in series.items() if name not in SERIES_MEMBERS}
    whole, patches = sum(sizes.values()), series["recurrenceOverrides"]
    return sum(whole - sum(sizes.get(name, 0) for name in patches[key]) for key in keys)
