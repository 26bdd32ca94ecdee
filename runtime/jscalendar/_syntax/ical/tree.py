"""The nesting of components, built from BEGIN and END lines that need not match."""

from jscalendar._errors import LimitError
from jscalendar._limits import Limits
from jscalendar._syntax.ical.lines import ContentLines
from jscalendar._syntax.ical.registry import KNOWN_COMPONENTS, TOP_COMPONENTS, Component

_OBSERVANCES = ("standard", "daylight")


def too_deep(max_depth: int, pointer: str = "", line: int | None = None) -> LimitError:
    message = f"the components nest deeper than {max_depth} levels (Limits.max_depth)"
    return LimitError(message, pointer, line)


class Tree:
    """The calendars of one text. Each `index` is that of an unfolded line."""

    def __init__(self, text: ContentLines, limits: Limits) -> None:
        self.calendars: list[Component] = []
        self.open: list[Component] = []
        """The components that have begun and not ended, outermost first."""
        self.is_calendar = False
        """Whether any component so far is one of iCalendar."""
        self._text = text
        self._max_depth = limits.max_depth
        self._bare = False
        """Whether the open calendar has no BEGIN and END of its own."""
        self._begun = 0
        """How many have begun since the last END. They nest, even where a repair says otherwise."""

    def begin(self, name: str, index: int) -> Component:
        """Open a component."""
        component: Component = [name, [], []]
        opened = self.open
        if name == "vcalendar":
            self.finish(index)
            self.calendars.append(component)
            self.is_calendar = True
        else:
            parent = opened[0] if len(opened) == 1 else self._parent(name, index)
            parent[2].append(component)
        self._begun += 1
        if len(opened) >= self._max_depth or self._begun > self._max_depth:
            raise too_deep(self._max_depth, line=self._text.number(index))
        opened.append(component)
        return component

    def end(self, name: str, index: int, last: bool) -> bool:
        """Close a component. False if this END belongs to none."""
        opened, self._begun = self.open, 0
        if not opened:
            return False
        if opened[-1][0] != name:
            if any(component[0] == name for component in opened):
                while opened[-1][0] != name:
                    self._close_unended(index)
            elif name in KNOWN_COMPONENTS or last or len(opened) == 1:
                return False
            else:
                message = f"reading END:{name.upper()} as END:{opened[-1][0].upper()}"
                self._text.report(index, message)
        opened.pop()
        if self._bare and len(opened) <= 1:
            self._bare = False
            opened.clear()
        return True

    def finish(self, index: int) -> None:
        """End the calendar. A component that was cut off gets a name that says so."""
        for depth, component in enumerate(self.open):
            if depth == 1 or component[0] in TOP_COMPONENTS:
                name = component[0].upper()
                component[0] = f"x-incomplete-{component[0]}"
                message = f"the calendar is truncated inside a {name}"
                self._text.report(index, f"{message}; keeping that as {component[0].upper()}")
        if len(self.open) == 1:
            self._text.report(index, "the calendar is truncated: END:VCALENDAR is missing")
        self.open.clear()
        self._bare = False

    def _parent(self, name: str, index: int) -> Component:
        opened = self.open
        if not opened:
            self._begin_bare(name, index)
        elif name in KNOWN_COMPONENTS:
            # None of these lies inside one of its own kind.
            same = _OBSERVANCES if name in _OBSERVANCES else (name,)
            while any(component[0] in same for component in opened):
                self._close_unended(index)
            if name in TOP_COMPONENTS and opened[1:] and opened[-1][0] in KNOWN_COMPONENTS:
                message = f"{name.upper()} lies inside a {opened[-1][0].upper()}; moving it out"
                self._text.report(index, message)
                return opened[0]
        return opened[-1]

    def _begin_bare(self, name: str, index: int) -> None:
        self._text.report(index, f"{name.upper()} lies outside a VCALENDAR; adding it to one")
        if not self.calendars:
            self.calendars.append(["vcalendar", [], []])
        self.open.append(self.calendars[-1])
        self.is_calendar |= name in KNOWN_COMPONENTS
        self._bare = True

    def _close_unended(self, index: int) -> None:
        name = self.open.pop()[0].upper()
        self._text.report(index, f"END:{name} is missing; ending the component here")
