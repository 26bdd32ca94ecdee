"""Other people's calendars as extra cases, from the folder that JSCALENDAR_CORPUS names."""

import os
from pathlib import Path

CORPUS = Path(folder).resolve() if (folder := os.environ.get("JSCALENDAR_CORPUS")) else None


def files(*patterns):
    paths = (path for pattern in patterns if CORPUS for path in sorted(CORPUS.glob(pattern)))
    return [path for path in paths if not path.name.endswith(".expected.json")]
