"""The shared corpus, as extra cases. It is no part of the project, and may be absent."""

from tests.documentation import PROJECT

CORPUS = PROJECT.parent / "shared/corpus"


def files(*patterns):
    paths = (path for pattern in patterns for path in sorted(CORPUS.glob(pattern)))
    return [path for path in paths if not path.name.endswith(".expected.json")]
