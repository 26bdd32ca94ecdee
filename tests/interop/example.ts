// Compiled against the generated types. Each @ts-expect-error fails the build if its line compiles.
import type { Event, Group, JSCalendar, RecurrenceRule, Task } from "./jscalendar";
import type { JSCalendar as Version2 } from "./jscalendar2";

const stamp = { uid: "stand-up@example.com", updated: "2026-12-14T10:15:00Z" };
const weekly: RecurrenceRule = {
  "@type": "RecurrenceRule",
  frequency: "weekly",
  byDay: [{ "@type": "NDay", day: "mo" }],
};
const event: Event = {
  "@type": "Event",
  ...stamp,
  start: "2027-01-04T09:30:00",
  timeZone: "Europe/Berlin",
  recurrenceRules: [weekly],
  alerts: { a: { "@type": "Alert", trigger: { "@type": "OffsetTrigger", offset: "-PT5M" } } },
  "example.com:room": 12,
};
const task: Task = { "@type": "Task", ...stamp, due: "2027-04-02T17:00:00" };
export const group: Group = { "@type": "Group", ...stamp, entries: [event, task] };

export function begins(document: JSCalendar): string | undefined {
  switch (document["@type"]) {
    case "Event":
      return document.start.slice(0, 10);
    case "Task":
      return document.start ?? document.due;
    case "Group":
      return undefined;
  }
}

// @ts-expect-error: there is no such frequency
export const fortnightly: RecurrenceRule = { ...weekly, frequency: "fortnightly" };
// @ts-expect-error: there is no such weekday
export const monday: RecurrenceRule = { ...weekly, byDay: [{ "@type": "NDay", day: "monday" }] };
// @ts-expect-error: an event needs a start
export const timeless: Event = { "@type": "Event", ...stamp };
// @ts-expect-error: a duration is a string
export const seconds: Event = { ...event, duration: 900 };
// @ts-expect-error: a set is an object
export const listed: Event = { ...event, keywords: ["work"] };
// @ts-expect-error: a task may have no start
export const start: string = task.start;

const second = { "@type": "Event", version: "2.0", ...stamp, start: event.start } as const;
export const daily: Version2 = { ...second, recurrenceRule: { frequency: "daily" } };
// @ts-expect-error: there is no such frequency
export const often: Version2 = { ...second, recurrenceRule: { frequency: "often" } };
// @ts-expect-error: version 2.0 names itself
export const unnamed: Version2 = { "@type": "Event", ...stamp, start: event.start };
