import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { api, isRefusal } from "../data/api.ts";
import { remembered } from "../data/device.ts";
import { EventContext, type EventScope } from "../data/event.tsx";
import { useLoad } from "../data/use-load.ts";
import { Loaded } from "../ui/loaded.tsx";
import { Frame } from "./frame.tsx";
import type { PageEntry } from "./page-entry.ts";
import { may, useSession } from "./session.tsx";

interface Props {
  slug: string;
  path: string;
  pages: readonly PageEntry[];
}

export function EventFrame({ slug, path, pages }: Props): VNode {
  const { me } = useSession();
  const loaded = useLoad(
    () => remembered(`event.${slug}`, () => api.getEvent({ event: slug })),
    [slug, me?.id],
  );
  const color = loaded.value?.color;
  useLayoutEffect(() => {
    if (color) document.documentElement.style.setProperty("--event-color", color);
  }, [color]);

  if (isRefusal(loaded.error, "event_not_found")) return <Frame path={path} pages={[]} base="" />;

  const base = `/events/${slug}`;
  return (
    <Loaded of={loaded} alone>
      {(event) => {
        const scope: EventScope = {
          event,
          at: { event: event.slug },
          pathTo: (page) => base + page,
          may: (action) => may(me, action, event),
          setEvent: loaded.set,
        };
        return (
          <EventContext.Provider value={scope}>
            <Frame path={path} pages={pages} base={base} event={event} />
          </EventContext.Provider>
        );
      }}
    </Loaded>
  );
}
