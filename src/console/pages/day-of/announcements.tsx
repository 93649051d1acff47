import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { useLive } from "../../data/use-live.ts";
import { Empty, PageHeader } from "../../ui/display.tsx";
import { LinkedText } from "../../ui/linked-text.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { FeedNotice } from "./feed-notice.tsx";

const REFRESH_MS = 30_000;

export default function Announcements(): VNode {
  const { at, event } = useEvent();
  const announcements = useLive(() => api.listAnnouncements(at), [], { everyMs: REFRESH_MS });
  return (
    <div class="readable stack">
      <PageHeader title="Announcements">Newest first. New ones appear by themselves.</PageHeader>
      <Loaded of={announcements}>
        {({ items, feed }) => (
          <div class="stack" aria-live="polite">
            <FeedNotice feed={feed} />
            {items.length === 0 && <Empty title="Nothing has been announced yet" />}
            {items.map(({ id, text, postedAt, editedAt }) => (
              <article key={id} class="card stack tight">
                <time class="muted" dateTime={postedAt}>
                  {formatInstant(postedAt, event.timeZone)}
                  {editedAt && " · edited"}
                </time>
                <LinkedText text={text} />
              </article>
            ))}
          </div>
        )}
      </Loaded>
    </div>
  );
}
