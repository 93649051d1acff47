import type { VNode } from "preact";
import { api, orNull } from "../data/api.ts";
import { useLoad } from "../data/use-load.ts";
import { Empty } from "../ui/display.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Header } from "./header.tsx";
import { Redirect } from "./redirect.tsx";
import { may, useSession } from "./session.tsx";

/** `/` is the current event, once there is one. */
export function Home(): VNode {
  const { me } = useSession();
  const current = useLoad(() => orNull(api.getEvent({ event: "current" }), "event_not_found"), []);
  return (
    <Loaded of={current} alone>
      {(event) => {
        if (event) return <Redirect to={`/events/${event.slug}`} />;
        if (may(me, "events:create")) return <Redirect to="/admin" />;
        return (
          <>
            <Header name="Hackdesk" home="/" />
            <main class="page">
              <h1 class="visually-hidden">Hackdesk</h1>
              <Empty title="No event yet">Come back when the organisers have announced one.</Empty>
            </main>
          </>
        );
      }}
    </Loaded>
  );
}
