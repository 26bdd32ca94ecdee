"""The syntaxes that RFC 8984 borrows, by the grammars of their own specifications."""

import pytest

from jscalendar._strings import syntax

CASES = {
    syntax.is_id: (["a", "A-_9", "a" * 255], ["", "a" * 256, "a=", "é", "a\n"]),
    syntax.is_uri: (
        [
            "https://ada@example.com:8/a%20b?c=d#e",
            "http://[2001:db8::1]/",
            "http://[v1.x]",
            "urn:a:b",
            "data:,",
            "file:///a",
        ],
        ["", "//a", "1a:b", "a:b c", "a:é", "a:%2", "a:#b#", "a://[1]", "a://b:c", "a:b\n"],
    ),
    syntax.is_geo_uri: (
        ["geo:90,-180", "GEO:1.5,2,-3;crs=wgs84;u=4;a=b", "geo:100,200;crs=moon"],
        ["geo:1", "geo:90.1,0", "geo:0,181", "geo:+1,2", "geo:1,2;u=x", "geo:1,2;u=1;crs=wgs84"],
    ),
    syntax.is_language_tag: (
        ["de", "zh-Hant-TW", "es-419", "de-CH-1901", "en-u-ca-gregory-x-a", "x-a", "i-klingon"],
        ["", "e", "en_US", "en-", "english", "en-US-US", "en-u", "\u212aa"],
    ),
    syntax.is_color: (["teal", "DarkRed", "#abc", "#AABBCC"], ["#abcd", "abc", "rebeccapurple"]),
    syntax.is_media_type: (
        ["text/html", "application/a+json; b=c", 'a/b;c="d;\\"e"'],
        ["text", "text/", "*/*", "a/b;", "a/b;c", "a/b; c=d e"],
    ),
    syntax.is_text_media_type: (
        ["text/plain", 'TEXT/html; Charset="UTF-8"'],
        ["image/png", "text/plain;charset=latin1"],
    ),
    syntax.is_email: (
        ["a.b+c@example.com", '"a b"@example.com', "a@[192.0.2.1]", "zoë@bücher.example"],
        ["a", "a@", "@b", "a..b@c", "a b@c", "a@b@c", "<a@b>", "mailto:a@b"],
    ),
    syntax.is_vendor_name: (
        ["example.com:a", "a.b-c.example:d:e/f"],
        ["a", "a:b", "example.com:", ":a", "-a.example:b", "a b.example:c"],
    ),
}


@pytest.mark.parametrize("test", CASES, ids=lambda test: test.__name__)
def test_a_syntax_accepts_what_its_grammar_allows_and_nothing_else(test):
    right, wrong = CASES[test]
    assert [text for text in right + wrong if test(text)] == right
