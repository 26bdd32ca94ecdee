// ical.js has no zone database, so it knows only the VTIMEZONEs in the text.
const ICAL = require("ical.js");

function found({ item, startDate, endDate }) {
  return [startDate.toUnixTime(), endDate.toUnixTime(), startDate.isDate, item.uid, item.summary ?? ""];
}

function alone(item) {
  return found({ item, startDate: item.startDate, endDate: item.endDate });
}

function* expand(master, exceptions, high) {
  const series = new ICAL.Event(master, { exceptions });
  if (!series.isRecurring() && exceptions.length === 0) {
    yield alone(series);
    return;
  }
  const last = Math.max(high, ...exceptions.map((one) => one.recurrenceId.toUnixTime()));
  // A recurrence set holds no time twice (RFC 5545, 3.8.5.3); the iterator leaves that to us.
  const seen = new Set();
  const times = series.iterator();
  for (let time = times.next(); time && time.toUnixTime() <= last; time = times.next()) {
    if (!seen.has(time.toUnixTime())) yield found(series.getOccurrenceDetails(time));
    seen.add(time.toUnixTime());
  }
}

function* events(calendar, high) {
  const all = calendar.getAllSubcomponents("vevent").map((one) => new ICAL.Event(one, { exceptions: [] }));
  const masters = all.filter((one) => !one.isRecurrenceException());
  const exceptions = all.filter((one) => one.isRecurrenceException());
  for (const master of masters) {
    yield* expand(master.component, exceptions.filter((one) => one.uid === master.uid), high);
  }
  yield* exceptions.filter((one) => !masters.some((master) => master.uid === one.uid)).map(alone);
}

function calendars(text) {
  const parsed = ICAL.parse(text);
  return (typeof parsed[0] === "string" ? [parsed] : parsed).map((one) => new ICAL.Component(one));
}

require("./serve")({
  occurrences: (text, high) => calendars(text).flatMap((one) => [...events(one, high)]),
  rewrite: (text) => calendars(text).map((one) => `${one}\r\n`).join(""),
});
