"""The nesting of components, built from BEGIN and END lines that need not match."""

from jscalendar._errors import LimitError
from jscalendar._jcal.registry import INNER_COMPONENTS, TOP_COMPONENTS, Component
from jscalendar._jcal.source import Source
from jscalendar._limits import Limits

_KNOWN = TOP_COMPONENTS | INNER_COMPONENTS | {"vcalendar"}
# A component of the key's kind cannot lie in one of these, so their END is missing.
_NEVER_INSIDE = {
    **dict.fromkeys(TOP_COMPONENTS, TOP_COMPONENTS | INNER_COMPONENTS),
    **{name: frozenset({name}) for name in INNER_COMPONENTS},
    **dict.fromkeys(("standard", "daylight"), frozenset({"standard", "daylight"})),
}


class Tree:
    """The calendars of one text. Each `index` is that of an unfolded line."""

    def __init__(self, source: Source, limits: Limits) -> None:
        self.calendars: list[Component] = []
        self.open: list[Component] = []
        """The components that have begun and not ended, outermost first."""
        self._source = source
        self._max_depth = limits.max_depth
        self._bare = False

    def begin(self, name: str, index: int) -> Component | None:
        """Open a component. `None` if it lies outside any calendar and is no part of one."""
        component: Component = [name, [], []]
        opened = self.open
        if name == "vcalendar":
            self.finish(index)
            self.calendars.append(component)
        else:
            if not opened and not self._begin_bare(name, index):
                return None
            while opened[-1][0] in _NEVER_INSIDE.get(name, ()):
                self._close_unended(index)
            if len(opened) >= self._max_depth:
                message = f"components are nested deeper than max_depth, {self._max_depth}"
                raise LimitError(message, line=self._source.number(index))
            opened[-1][2].append(component)
        opened.append(component)
        return component

    def end(self, name: str, index: int, *, last: bool) -> bool:
        """Close a component. False if this END belongs to none."""
        opened = self.open
        if not opened:
            return False
        if opened[-1][0] != name:
            if any(component[0] == name for component in opened):
                while opened[-1][0] != name:
                    self._close_unended(index)
            elif name in _KNOWN or last or len(opened) == 1:
                return False
            else:
                message = f"reading END:{name.upper()} as END:{opened[-1][0].upper()}"
                self._source.report(index, message)
        opened.pop()
        if self._bare and len(opened) <= 1:
            self._bare = False
            opened.clear()
        return True

    def finish(self, index: int) -> None:
        """End the calendar, setting aside the component in which it was cut off."""
        if len(self.open) > 1:
            cut = self.open[1]
            name, cut[0] = cut[0].upper(), f"x-incomplete-{cut[0]}"
            message = f"the calendar is truncated inside a {name}; keeping that as {cut[0].upper()}"
            self._source.report(index, message)
        elif self.open:
            self._source.report(index, "the calendar is truncated: END:VCALENDAR is missing")
        self.open.clear()
        self._bare = False

    def _begin_bare(self, name: str, index: int) -> bool:
        if name not in _KNOWN:
            return False
        self._source.report(index, f"{name.upper()} lies outside a VCALENDAR; adding it to one")
        if not self.calendars:
            self.calendars.append(["vcalendar", [], []])
        self.open.append(self.calendars[-1])
        self._bare = True
        return True

    def _close_unended(self, index: int) -> None:
        name = self.open.pop()[0].upper()
        self._source.report(index, f"END:{name} is missing; ending the component here")
