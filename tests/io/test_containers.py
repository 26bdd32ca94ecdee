"""Calendars inside something else: a mail, a gzip file, a code fence, or a named code page."""

import gzip
import json
from email.message import EmailMessage

import pytest

import jscalendar as jsc
from tests.builders import event, vcalendar, vevent

TEXT = vcalendar(vevent("SUMMARY:Café a=b"))
JSON = json.dumps(event(title="see https://example.com/#a, ]"), indent=1)


def mail(body="See the invitation."):
    message = EmailMessage()
    message["From"], message["Subject"] = "ann@example.com", "Invitation"
    message.set_content(body)
    return message


def titles(data, **options):
    calendar = jsc.loads(data, **{"strict": True, **options})
    return [entry.title for entry in getattr(calendar, "entries", [calendar])]


@pytest.mark.parametrize("transfer", ["8bit", "quoted-printable", "base64"])
@pytest.mark.parametrize("charset", ["utf-8", "iso-8859-1"])
def test_an_invitation_in_a_mail_loads(transfer, charset):
    message = mail()
    message.add_alternative(TEXT, subtype="calendar", cte=transfer, charset=charset)
    assert titles(message.as_bytes()) == titles(message.as_string()) == ["Café a=b"]


def test_a_calendar_that_is_inline_and_attached_comes_once_and_another_comes_too():
    message = mail()
    message.add_alternative(TEXT, subtype="calendar")
    message.add_attachment(TEXT.encode(), "application", "ics", filename="invite.ics")
    other = vcalendar(vevent("SUMMARY:Other", uid="b")).encode("utf-16")
    message.add_attachment(other, "application", "octet-stream", filename="OTHER.ICS")
    assert titles(message.as_bytes()) == ["Café a=b", "Other"]


def test_a_forwarded_invitation_loads():
    inner, outer = mail(), mail()
    inner.add_alternative(TEXT, subtype="calendar")
    outer.add_attachment(inner)
    assert titles(outer.as_bytes()) == ["Café a=b"]


def test_a_calendar_in_the_text_of_a_mail_loads():
    assert titles(mail(TEXT).as_bytes()) == ["Café a=b"]


def test_jscalendar_in_a_mail_loads():
    message = mail()
    message.add_attachment(json.dumps(event(title="a")).encode(), "application", "jscalendar+json")
    assert titles(message.as_bytes()) == ["a"]
    message.add_attachment(TEXT, subtype="calendar")
    with pytest.raises(jsc.Error, match="another calendar in JSON"):
        titles(message.as_bytes())


def test_every_mail_of_an_mbox_file_counts():
    mails = [mail(vcalendar(vevent(f"SUMMARY:{uid}", uid=uid))).as_bytes() for uid in "ab"]
    data = b"\n".join(b"From ann Mon Jan  4 09:00:00 2027\n" + each for each in mails)
    assert titles(data) == ["a", "b"]


@pytest.mark.parametrize(
    ("subtype", "cause"),
    [("pdf", "without an invitation"), ("ms-tnef", "winmail"), ("pkcs7-mime", "encrypted")],
)
def test_a_mail_without_a_calendar_names_the_cause(subtype, cause):
    message = mail()
    message.add_attachment(b"x", "application", subtype)
    with pytest.raises(jsc.Error, match=cause):
        jsc.loads(message.as_bytes())


def test_a_mail_with_a_wrong_charset_or_damaged_base64_is_read_with_a_report():
    message = mail()
    message.add_alternative(TEXT, subtype="calendar", cte="base64")
    for old, new, cause in [(b'"utf-8"', b"klingon", "no known"), (b"QkVH", b"Qk*VH", "damaged")]:
        with pytest.warns(jsc.ProblemWarning, match=cause):
            assert titles(message.as_bytes().replace(old, new), strict=False) == ["Café a=b"]


def test_a_mail_that_nests_without_end_is_refused():
    with pytest.raises(jsc.LimitError):
        jsc.loads(b"From: a\n" + b"Content-Type: message/rfc822\n\n" * 5000)


def test_gzip_is_unpacked_within_the_limit():
    assert titles(gzip.compress(TEXT.encode())) == ["Café a=b"]
    with pytest.raises(jsc.LimitError, match="unpacks to more than 5000"):
        jsc.loads(gzip.compress(b" " * 5001), limits=jsc.Limits(max_size=5000))
    with pytest.raises(jsc.Error, match="truncated"):
        jsc.loads(gzip.compress(TEXT.encode())[:-9])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"```json\n{JSON}\n```\n", "fence"),
        (f"Here it is:\n\n~~~\n{JSON}\n~~~\nHave fun.", "fence"),
        (f"```{JSON}```", "fence"),
        (f"// exported\n{JSON}", "comment"),
        (f"# exported\r\n/* by\nme */ {JSON} // end", "comment"),
        (JSON.replace(",\n", ", // note\n"), "comment"),
        (JSON.replace("\n}", ",\n}"), "comma"),
        (JSON.replace("\n ", "\n\xa0"), "invisible"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_pasted_json_is_read_with_a_report(text, cause, encoding):
    problems = []
    assert jsc.loads(text.encode(encoding), on_problem=problems.append) == jsc.loads(JSON)
    assert cause in problems[0].message
    with pytest.raises(jsc.Error, match=cause):
        jsc.loads(text, strict=True)


def test_an_error_in_pasted_json_has_the_line_of_the_text():
    with pytest.raises(jsc.Error, match=r"^line 4: this is not valid JSON"):
        jsc.loads('Look:\n```json\n{\n"a" 1}\n```', on_problem=lambda problem: None)


@pytest.mark.parametrize(
    "text", [vcalendar(vevent("SUMMARY:Győr")), json.dumps(event(title="Győr"), ensure_ascii=False)]
)
@pytest.mark.parametrize("encoding", ["cp1250", "utf-16-le", "utf-8"])
def test_a_named_encoding_decides_without_a_report(text, encoding):
    assert titles(text.encode(encoding), encoding=encoding) == ["Győr"]
    assert "Győr" in jsc.convert(text.encode(encoding), "jcal", encoding=encoding, strict=True)


def test_a_named_encoding_holds_for_a_folded_character_and_for_quoted_printable():
    data = vcalendar(vevent("SUMMARY:会议")).encode("gbk").replace(b"\xbb", b"\xbb\r\n ")
    assert titles(data, encoding="gbk") == ["会议"]
    quoted = vcalendar(vevent("SUMMARY;ENCODING=QUOTED-PRINTABLE:Gy=F5r")).encode()
    with pytest.warns(jsc.ProblemWarning, match="quoted-printable"):
        assert titles(quoted, encoding="cp1250", strict=False) == ["Győr"]


def test_a_byte_order_mark_beats_a_named_encoding():
    assert titles(TEXT.encode("utf-8-sig"), encoding="gbk") == ["Café a=b"]


@pytest.mark.parametrize(
    ("encoding", "cause"), [("utf-8", "line 7: .*utf-8"), ("rot13", "no known"), ("x", "no known")]
)
def test_a_named_encoding_that_does_not_fit_is_an_error(encoding, cause):
    with pytest.raises(jsc.Error, match=cause):
        jsc.loads(TEXT.encode("cp1252"), encoding=encoding)


def test_a_mail_with_an_endless_header_is_refused():
    with pytest.raises(jsc.LimitError, match="header"):
        jsc.loads(b'From: a\nContent-Type: text/calendar; a="' + b";" * 5000 + b"\n\nx")
