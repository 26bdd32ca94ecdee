"""Which code page is a text in, when it is not UTF-8 and does not say?

The texts of a calendar are too short for statistics alone, which would read "Größe" as Thai. So
spelling first rules out the code pages that give no words, and charset-normalizer ranks the rest.
"""

import codecs
import itertools
import re
from collections import Counter

WESTERN = "windows-1252"
_HEBREW = "windows-1255"

# As in browsers, the five bytes that Windows-1252 leaves out are the controls of Latin-1.
_WESTERN_CHARACTERS = "".join(bytes([n]).decode(WESTERN, "ignore") or chr(n) for n in range(256))
_ALIASES = {"windows-874": "cp874", "windows-31j": "cp932", "iso-8859-8-i": "iso-8859-8"}
_EXTENSIONS = {"gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "big5": "cp950"}
_EXTENSIONS |= {"euc_kr": "cp949", "tis-620": "cp874"}
_PIECE = re.compile(rb'[^\s":,;=]{1,200}')
_MOST_WORDS = 500
_LEAST_FOR_STATISTICS = 200
_ENOUGH_LETTERS = 8
_NEARLY_ALL = 0.9
_MOST = 0.85

# The letters beyond ASCII in each language of a Latin code page.
_CENTRAL = "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ"
_ALPHABETS = {
    WESTERN: """äöüßé àâæçéèêëîïôœùûüÿ áéíñóúüç àáâãçéêíóôõúü àèéìíîòóùú àçèéíïòóúü æøåéóôèòê
        åäöéüšž áæðéíóöúýþ áéèëíïóöúü äöõüšž""".split(),  # noqa: SIM905
    "windows-1250": _CENTRAL.split(),
    "iso-8859-2": _CENTRAL.split(),
    "windows-1254": ["çğıöşüâîû"],
    "windows-1257": ["ąčęėįšųūž", "āčēģīķļņšūž"],
}

_CJK_MARKS = "\u2010-\u2312\u2460-\u266f\u3000-\u303f\u30fb\uff01-\uff5e\xb0\xb7\xd7"
_HAN, _KANA = "\u4e00-\u9fff", "\u3041-\u30ff"
_CYRILLIC = "(?![ыьъЫЬЪ])(?:[А-ЯЁІЇЄҐЎЂЈЉЊЋЏЃЌЅ]*+[а-яёіїєґўђјљњћџѓќѕ]*+)"
# What a run of characters beyond ASCII looks like in each other code page. Of two that are ranked
# alike, the earlier one wins.
_SPELLINGS = {
    "gb18030": f"[{_HAN}{_CJK_MARKS}]+",
    "cp949": f"[\uac00-\ud7a3{_CJK_MARKS}]+",
    "cp932": f"[{_HAN}{_KANA}{_CJK_MARKS}]+",
    "cp950": f"[{_HAN}{_CJK_MARKS}\ufe30-\ufe6b]+",
    "euc-jp": f"[{_HAN}{_KANA}{_CJK_MARKS}]+",
    _HEBREW: "(?![\u05b0-\u05bd])"  # A vowel point follows its letter.
    "(?:(?![ךםןףץ])[א-ת]|[\u05b0-\u05c3\u05f3\u05f4])*+(?<![כמנצ])[ךםןףץ]?",
    # A longer word of Greek has one accent.
    "windows-1253": "[Α-Ω]{1,3}|(?=.{1,4}$|[^ά-ίόύώ]*+[ά-ίόύώ][^ά-ίόύώ]*+$|[Ά-Ώ])"
    "[Ά-Ϋ]?[ΐά-ρσ-ώ]*+(?<!σ)ς?",
    "windows-1251": _CYRILLIC,
    "koi8-r": _CYRILLIC,
    "cp866": _CYRILLIC,
    "windows-1256": "[\u060c-\u06d2\u200c]+",
    "cp874": "(?:[เ-ไ]?[ก-ฮ][\u0e31\u0e34-\u0e3a\u0e47]?[\u0e48-\u0e4d]?[ะาำ]?ะ?|[ฯๆ๐-๙])+",
}
# The first and last byte pair of the characters in everyday use, where a code page sorts them so.
_EVERYDAY = {
    "cp949": (0xA1A1, 0xC8FE),
    "gb18030": (0xA1A1, 0xD7F9),
    "cp932": (0x8140, 0x9872),
    "cp950": (0xA140, 0xC67E),
    "euc-jp": (0xA1A1, 0xCFD3),
}

_PUNCTUATION = "’‘“”„‚–—…«»‹›€°·•´®™©§№\xa0\xad\u200e\u200f"
_RUN = re.compile(f"[^\0-\x7f{_PUNCTUATION}]+")
_LETTER = "A-Za-zÀ-ÖØ-öø-ÿŒœŠšŽž"
_NOT_WESTERN = re.compile(
    rf"[\x80-\x9fƒ‡ˆ˜¤¦¯¸]|[‰†¶±¼½¾][{_LETTER}]|[{_LETTER}][¡¿£¥¢¹²³¼½¾±¶¨¬Ÿ][{_LETTER}]"
    r"|[À-ÖØ-öø-ÿ][¡¿£¥¢¹²³¼½¾±¶¨¬×÷]|[£¥¢¹²³¼½¾±¶¨¬×÷][À-ÖØ-öø-ÿ]"
    r"|[àáâãçèéêëìíîïðñòóôõùúûýþÿ][À-ÖØ-Þ]|£[a-z]{3}"
)


def from_western(data: bytes) -> str:
    """Windows-1252, in which any bytes are a text."""
    return data.decode("latin-1").translate(_WESTERN_CHARACTERS)


def decode(data: bytes, name: str) -> str:
    """Text in a named encoding, or in the extension of it that programs mean by that name.

    Raises `LookupError` or `UnicodeError`.
    """
    codec = codecs.lookup(_ALIASES.get(name.lower(), name)).name
    if codec in ("iso8859-1", "cp1252"):
        return from_western(data)
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        if codec not in _EXTENSIONS:
            raise
    return data.decode(_EXTENSIONS[codec])


def guess(data: bytes) -> str:
    """The name of the likeliest code page. In doubt, that is Windows-1252."""
    pieces = (piece[0] for piece in _PIECE.finditer(data))
    words = list(itertools.islice((word for word in pieces if not word.isascii()), _MOST_WORDS))
    sample = b" ".join(words)
    odd = b"".join(word for word in words if not _is_western(from_western(word)))
    high = _high_bytes(sample)
    scripts, latin = [], []
    if _high_bytes(odd) * 2 > high >= 3:
        scripts = [page for page in _SPELLINGS if _is_spelled_in(page, sample)]
    if re.search(b"[a-z]", odd) or _mixes_languages(from_western(sample)):
        fits = {page: _fit(page, sample) for page in _ALPHABETS if page != WESTERN}
        latin = [page for page in fits if fits[page] == max(fits.values()) >= _MOST]
    if _HEBREW in scripts and high >= _ENOUGH_LETTERS:
        return _HEBREW  # Its final letters are hardly ever absent from inside words by chance.
    candidates = (latin or scripts) if high * 3 < len(sample) else (scripts or latin)
    return _likeliest(candidates, sample) if candidates else WESTERN


def _high_bytes(data: bytes) -> int:
    return sum(byte > 0x7F for byte in data)


def _letters(text: str) -> Counter[str]:
    return Counter(each for each in text.lower() if each >= "ß" and each.isalpha())


def _share(letters: Counter[str], page: str) -> float:
    """How much of some letters the best fitting language of a code page has."""
    fitting = max(sum(letters[each] for each in alphabet) for alphabet in _ALPHABETS[page])
    return fitting / letters.total() if letters else 1


def _is_western(word: str) -> bool:
    parts = re.split(r"[-/,;_&'’]|\\n", word)
    return not _NOT_WESTERN.search(word) and all(_share(_letters(p), WESTERN) == 1 for p in parts)


def _mixes_languages(text: str) -> bool:
    letters = _letters(text)
    if letters.keys() & set("ýþð") and not letters.keys() & set("áéíóúæ"):
        # Icelandic has no such text; these stand for letters of Turkish.
        return letters["ý"] > 1 or bool(letters.keys() & set("üç"))
    if letters["á"] and len(re.findall("õ(?!e)", text)) > 1 and not letters.keys() & set("ãç"):
        return True  # Nor has Portuguese this; it stands for a letter of Hungarian.
    return letters.total() >= _ENOUGH_LETTERS and _share(letters, WESTERN) < _NEARLY_ALL


def _fit(page: str, sample: bytes) -> float:
    """How much of a text is in one language of a Latin code page."""
    text = sample.decode(page, "replace")
    letters = _letters(text)
    others = sum(not each.isalpha() for each in "".join(_RUN.findall(text)))
    return _share(letters, page) * letters.total() / max(letters.total() + others, 1)


def _is_spelled_in(page: str, sample: bytes) -> bool:
    text = sample.decode(page, "replace")
    runs = _RUN.findall(text)
    fitting = "".join(run for run in runs if re.fullmatch(_SPELLINGS[page], run))
    if page in _EVERYDAY:
        first, last = _EVERYDAY[page]
        pairs = [each.encode(page, "replace") for each in fitting]
        # Only the two Windows code pages have everyday characters with a low second byte.
        least = 0x40 if page in ("cp932", "cp950") else 0xA1
        count = sum(first <= int.from_bytes(pair) <= last and pair[-1] >= least for pair in pairs)
    else:
        # Letters of these scripts do not stand in one word with Latin ones.
        count = len(fitting) - len(
            re.findall(r"(?<!\\)[A-Za-z|@][\u0370-\u0e5b]|[\u0370-\u0e5b][A-Za-z|@]", text)
        )
    return count > 1 and count >= _NEARLY_ALL * sum(map(len, runs))


def _likeliest(candidates: list[str], sample: bytes) -> str:
    if len(candidates) == 1:
        return candidates[0]
    from charset_normalizer import from_bytes

    # It tells no language in a short text.
    text = (sample + b" ") * (_LEAST_FOR_STATISTICS // len(sample) + 1)

    def doubt(page: str) -> float:
        found = from_bytes(text, cp_isolation=[page], threshold=1, preemptive_behaviour=False)
        best = found.best()
        return round(best.chaos * 2 - best.coherence, 1) if best else 2

    return min(candidates, key=doubt)
