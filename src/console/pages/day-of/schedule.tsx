import type { VNode } from "preact";
import { api, pathOf, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { isPast } from "../../data/format.ts";
import { useLive } from "../../data/use-live.ts";
import { Badge, Card, Empty, PageHeader } from "../../ui/display.tsx";
import { LinkedText } from "../../ui/linked-text.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { FeedNotice } from "./feed-notice.tsx";

const REFRESH_MS = 60_000;

function dayOf(instant: string, timeZone: string): string {
  const parts = { weekday: "long", month: "long", day: "numeric" } as const;
  return new Date(instant).toLocaleDateString(undefined, { ...parts, timeZone });
}

function Item({ item, timeZone }: { item: Schemas.ScheduleItem; timeZone: string }): VNode {
  const { title, location, description, startsAt, endsAt, allDay } = item;
  const timeOf = (instant: string): string =>
    new Date(instant).toLocaleTimeString(undefined, {
      timeZone,
      weekday: dayOf(instant, timeZone) === dayOf(startsAt, timeZone) ? undefined : "short",
      hour: "numeric",
      minute: "2-digit",
    });
  const isOn = isPast(startsAt) && endsAt !== null && !isPast(endsAt);
  return (
    <li class="schedule-item">
      <div>
        <time dateTime={startsAt}>{allDay ? "All day" : timeOf(startsAt)}</time>
        {endsAt && !allDay && <p class="muted">to {timeOf(endsAt)}</p>}
      </div>
      <div>
        <h3>
          {title} {isOn && <Badge tone="good">Now</Badge>}
        </h3>
        {location && <p class="muted">{location}</p>}
        <LinkedText text={description} />
      </div>
    </li>
  );
}

export default function Schedule(): VNode {
  const { at, event } = useEvent();
  const { timeZone } = event;
  const schedule = useLive(() => api.getSchedule(at), [], { everyMs: REFRESH_MS });
  const calendar = pathOf("getScheduleAsICalendar", at);
  const links = (
    <>
      <a class="button small" href={`webcal://${location.host}${calendar}`}>
        Add to my calendar
      </a>
      <a class="button small quiet" href={calendar} download>
        Download
      </a>
    </>
  );
  return (
    <div class="readable stack">
      <PageHeader title="Schedule" actions={links}>
        Time zone: {timeZone.replace(/.*\//, "").replaceAll("_", " ")}
      </PageHeader>
      <Loaded of={schedule}>
        {({ items, feed }) => (
          <>
            <FeedNotice feed={feed} />
            {items.length === 0 && (
              <Empty title="No schedule yet">Look again nearer the day.</Empty>
            )}
            {[...new Set(items.map(({ startsAt }) => dayOf(startsAt, timeZone)))].map((day) => (
              <Card key={day} title={day}>
                <ul class="lines">
                  {items
                    .filter(({ startsAt }) => dayOf(startsAt, timeZone) === day)
                    .map((item) => (
                      <Item key={item.id} item={item} timeZone={timeZone} />
                    ))}
                </ul>
              </Card>
            ))}
          </>
        )}
      </Loaded>
    </div>
  );
}
