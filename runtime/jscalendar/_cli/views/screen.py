"""Standard output, for the views that people read."""

import os

from rich.console import Console


class Screen(Console):
    def __init__(self) -> None:
        # rich would still write bold and dim text under NO_COLOR.
        super().__init__(color_system=None if os.environ.get("NO_COLOR") else "auto")

    def on_broken_pipe(self) -> None:
        # rich would exit with status 1, which here means bad data.
        raise BrokenPipeError
