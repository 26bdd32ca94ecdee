"""JSON as people paste it from a page, a chat or a program. Every line keeps its number."""

import re

from jscalendar._errors import Problem

_FENCED = re.compile(r"(?m)^[ \t]*+(```|~~~)[`~]*+[ \t]*+(?i:js[a-z0-9]*+|jcal)?\s*+(?=[\[{/])")
_TOKEN = re.compile(
    r"""(?x)
      "(?:[^"\\\n]++|\\.)*+"?
    | (?P<comment> //[^\r\n]*+ | \#[^\r\n]*+ | /\*(?:[^*]++|\*(?!/))*+(?:\*/)? )
    | (?P<space> [\xa0\u2000-\u200b\u202f\u3000\ufeff\0\x1a]++ )
    """
)
_LAST_COMMA = re.compile(r'"(?:[^"\\\n]++|\\.)*+"?|(?P<comma>,(?=\s*+[\]}]))')
_MESSAGES = {
    "comment": "JSON has no comments; ignoring one",
    "space": "ignoring invisible characters between the JSON values",
    "comma": "JSON has no comma before a closing bracket; ignoring it",
}
_COMMENTS_FIRST = re.compile(r"(?:\s++|//[^\r\n]*+|#[^\r\n]*+|/\*(?:[^*]++|\*(?!/))*+\*/)*+[\[{]")


def may_be_pasted(text: str) -> bool:
    """Whether a text starts with comments and then JSON, or has JSON in a code fence."""
    return bool(_COMMENTS_FIRST.match(text) or _FENCED.search(text))


def cleaned(text: str, problems: list[Problem]) -> str:
    """The text without a code fence and what is around it, comments, and commas at an end."""
    if opening := _FENCED.search(text):
        before, text = text[: opening.end()], text[opening.end() :]
        closing = re.search(rf"(?m)^[ \t]*+{opening[1]}|{opening[1]}\s*+\Z", text)
        if closing and _FENCED.search(text, closing.end()):
            problems.append(Problem("", "ignoring the JSON in all code fences but the first"))
        message = "ignoring the code fence around the JSON, and any text outside it"
        problems.append(Problem("", message, line=before.count("\n", 0, opening.start()) + 1))
        text = "\n" * before.count("\n") + text[: closing.start() if closing else None]
    for pattern in (_TOKEN, _LAST_COMMA):
        text = _blanked(pattern, text, problems)
    return text


def _blanked(pattern: re.Pattern[str], text: str, problems: list[Problem]) -> str:
    line, counted = 1, 0

    def blank(match: re.Match[str]) -> str:
        nonlocal line, counted
        if not match.lastgroup:
            return match[0]
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        problems.append(Problem("", _MESSAGES[match.lastgroup], line=line))
        return re.sub(r"[^\n]", " ", match[0])

    return pattern.sub(blank, text)
