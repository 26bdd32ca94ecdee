"""`jscalendar invite`, `reply` and `receive`."""

import subprocess
import sys
from pathlib import Path

import pytest

import jscalendar as jsc
from jscalendar import scheduling
from jscalendar._cli.locking import locked
from tests.builders import component, participant, vcalendar
from tests.scheduling.support import (
    ADA,
    BOB,
    CAT,
    EVE,
    FORMATS,
    ORGANIZER,
    SECOND,
    answers,
    invited,
    overridden,
    patched,
    plan,
    reply,
    single,
    starts,
    to,
    weekly,
)


def mail(name, message):
    Path(name).write_bytes(message.to_email().as_bytes())
    return name


def test_a_meeting_runs_from_invitation_to_cancellation(run):
    jsc.dump(weekly(), "new.json")
    result = run(f"invite new.json --as {ADA} -o out --save ada.ics")
    first, _ = result.stdout.split()
    assert (Path(first).name, result.stderr) == ("0001-request-bob@example.com.eml", "")
    assert run(f"receive {first} --as {BOB} --calendar bob.ics").exit_code == 0
    run(f"reply {first} accepted --as {BOB} --calendar bob.ics -o yes.eml")
    run(f"reply {first} declined --as {BOB} --calendar bob.ics --occurrence 2026-03-09 -o no.eml")
    assert run(f"receive no.eml yes.eml --as {ADA} --calendar ada.ics").stdout.count("applied") == 2
    assert answers(jsc.load("ada.ics")) == answers(jsc.load("bob.ics")) == "adaa"

    jsc.dump(weekly(start="2026-03-02T10:00:00"), "new.json")
    moved, _ = run(f"invite ada.ics new.json --as {ADA} -o out --save ada.ics").stdout.split()
    run(f"receive {moved} {first} --as {BOB} --calendar bob.ics")
    assert starts(jsc.load("bob.ics"))[0] == "02 10:00"
    off, _ = run(f"invite ada.ics --cancel --as {ADA} -o out").stdout.split()
    run(f"receive {off} --as {BOB} --calendar bob.ics")
    assert (starts(jsc.load("bob.ics")), len(list(Path("out").iterdir()))) == ([], 6)


def test_no_address_or_uid_leads_out_of_the_folder(run, folder):
    people = {
        "participants/bob": participant("../../b/o/b@example.com"),
        "participants/cat": participant(calendarAddress="https://example.com/../../cat"),
    }
    jsc.dump(patched(single(uid="../../uid"), people), "new.json")
    before = set(folder.parent.rglob("*"))
    result = run(f"invite new.json --as {ADA} -o deep/out")
    made = {path for path in set(folder.parent.rglob("*")) - before if path.is_file()}
    assert [path.parent for path in made] == [folder / "deep/out"] * 2
    assert "gets no mail" in result.stderr


def test_invite_takes_one_item(run):
    result = run(f"invite team.ics --as {ADA} -o out")
    assert (result.exit_code, "several uids" in result.stderr) == (1, True)
    assert "nothing" in run(f"invite team.ics --uid retro@example.com --as {EVE} -o out").stderr
    assert "no entry" in run(f"invite team.ics --uid other --as {ADA} -o out").stderr
    assert run(f"invite a b c --as {ADA} -o out").exit_code == 2
    assert run("invite team.ics --as Ada -o out").exit_code == 2


def test_reply_takes_a_calendar_or_a_mail_that_someone_passed_on(run):
    jsc.dump(weekly(), "plain.ics")
    passed_on = to(plan(None, weekly()), BOB).to_email()
    passed_on.replace_header("From", EVE)
    Path("passed.eml").write_bytes(passed_on.as_bytes())
    for name in "plain.ics", "passed.eml":
        result = run(f"reply {name} tentative --as {BOB} --occurrence 2026-03-09T08:00Z")
        message = scheduling.read_message(result.stdout_bytes)
        assert answers(scheduling.receive(message, weekly(), user=ADA).item) == "ntnn"
    run(f"reply plain.ics accepted --as {BOB} -o reply.ics")
    assert Path("reply.ics").read_text().startswith("BEGIN:VCALENDAR")
    assert "no invitation" in run(f"reply reply.ics accepted --as {BOB}").stderr
    assert "not an attendee" in run(f"reply plain.ics accepted --as {EVE}").stderr
    assert run(f"reply plain.ics accepted --as {BOB} --occurrence soon").exit_code == 2


@pytest.mark.parametrize("format", FORMATS)
def test_receive_keeps_the_format_and_the_other_items(run, format):
    jsc.dump(jsc.load("team.ics"), "calendar", format)
    before = jsc.load("calendar")
    first = plan(None, single())
    names = mail("off.eml", to(plan(first.item, None), BOB)), mail("on.eml", to(first, BOB))
    assert run(f"receive {' '.join(names)} --as {BOB} --calendar calendar").stderr == ""
    *others, added = (after := jsc.load("calendar")).entries
    assert (others, added.status) == (before.entries, "cancelled")
    text = Path("calendar").read_text("utf-8")
    assert (text[0], '"version": "2' in text) == (jsc.dumps(after, format)[0], format[-1] == "2")


def test_a_refused_or_unreadable_message_leaves_the_file_and_stops_no_other(run):
    jsc.dump(single(), "ada.json")
    before = Path("ada.json").read_bytes()
    mail("yes.eml", to(reply(single(), "accepted"), ADA))
    line = f"--as {ADA} --calendar ada.json"
    refused = run(f"receive yes.eml {line} --sender {EVE}")
    assert (refused.exit_code, "not an attendee" in refused.stderr) == (0, True)
    assert run(f"receive yes.eml {line} --sender {EVE} --strict").exit_code == 1
    assert Path("ada.json").read_bytes() == before
    assert run(f"receive team.ics missing.eml yes.eml {line}").exit_code == 1
    assert answers(jsc.load("ada.json", jsc.Event)) == "a"


def test_a_refresh_is_answered_into_a_folder(run):
    jsc.dump(single(), "ada.json")
    lines = "UID:u", "DTSTAMP:20260201T000000Z", ORGANIZER, f"ATTENDEE:mailto:{BOB}"
    Path("again.ics").write_text(vcalendar("METHOD:REFRESH", component("VEVENT", *lines)))
    assert "-o FOLDER" in run(f"receive again.ics --as {ADA} --calendar ada.json").stderr
    run(f"receive again.ics --as {ADA} --calendar ada.json -o out")
    (path,) = Path("out").iterdir()
    assert scheduling.read_message(path.read_bytes()).method == "request"


def test_two_runs_at_once_lose_neither_message(folder):
    jsc.dump(single(), "ada.ics")
    names = [mail(f"{who}.eml", to(reply(single(), "accepted", who), ADA)) for who in (BOB, CAT)]
    command = [sys.executable, "-m", "jscalendar", "receive", "--as", ADA, "--calendar", "ada.ics"]
    with locked("ada.ics"):
        runs = [subprocess.Popen([*command, "-q", name]) for name in names]
        with pytest.raises(subprocess.TimeoutExpired):
            runs[0].wait(1)
    assert [each.wait() for each in runs] == [0, 0]
    assert answers(jsc.load("ada.ics")) + answers(jsc.load("ada.ics"), CAT) == "aa"
    assert {path.name for path in folder.iterdir()} == {"ada.ics", "team.ics", *names}


def test_reply_to_an_update_of_one_occurrence_stores_it_and_answers_only_for_that(run):
    stored, theirs = invited(weekly())
    jsc.dump(theirs, "bob.json")
    update = plan(stored, overridden(stored, SECOND, {"start": "2026-03-09T11:00:00"}))
    run(f"reply {mail('moved.eml', to(update, BOB))} accepted --as {BOB} --calendar bob.json")
    theirs = jsc.load("bob.json")
    assert (starts(theirs)[1], answers(theirs)) == ("09 11:00", "nann")
