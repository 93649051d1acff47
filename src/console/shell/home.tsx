import type { VNode } from "preact";
import { api, orNull, type Schemas } from "../data/api.ts";
import { remembered } from "../data/device.ts";
import { useLoad } from "../data/use-load.ts";
import { Card, Empty, PageHeader } from "../ui/display.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Header } from "./header.tsx";
import { Redirect } from "./redirect.tsx";
import { may, useSession } from "./session.tsx";

function FinishSetUp(): VNode {
  return (
    <>
      <PageHeader title="Finish setting up">Hackdesk is running, but has no admin yet.</PageHeader>
      <Card>
        <p>
          Open the link that was printed when it was deployed. If you no longer have that, give the
          Worker a new secret of at least 16 characters:
        </p>
        <pre>npx wrangler secret put SETUP_TOKEN</pre>
        <p>Then open this address, with the secret at its end:</p>
        <pre>{location.origin}/links/setup#token=</pre>
      </Card>
    </>
  );
}

function Events({ events }: { events: readonly Schemas.Event[] }): VNode {
  return (
    <>
      <PageHeader title="Events" />
      {events.length === 0 && (
        <Empty title="No event yet">Come back when the organisers have announced one.</Empty>
      )}
      {events.map(({ slug, name, summary }) => (
        <Card key={slug}>
          <h2>
            <a href={`/events/${slug}`}>{name}</a>
          </h2>
          {summary && <p>{summary}</p>}
        </Card>
      ))}
    </>
  );
}

function WithoutCurrentEvent(): VNode {
  const site = useLoad(() => Promise.all([api.getSetup(), api.listEvents()]), []);
  return (
    <>
      <Header name="Hackdesk" home="/" />
      <main class="page">
        <div class="readable stack">
          <Loaded of={site}>
            {([{ needed }, { items }]) => (needed ? <FinishSetUp /> : <Events events={items} />)}
          </Loaded>
        </div>
      </main>
    </>
  );
}

/** `/` is the current event, once there is one. */
export function Home(): VNode {
  const { me } = useSession();
  const current = useLoad(
    () =>
      remembered("current", () => orNull(api.getEvent({ event: "current" }), "event_not_found")),
    [],
  );
  return (
    <Loaded of={current} alone>
      {(event) => {
        if (event) return <Redirect to={`/events/${event.slug}`} />;
        return may(me, "events:create") ? <Redirect to="/admin" /> : <WithoutCurrentEvent />;
      }}
    </Loaded>
  );
}
