import type { VNode } from "preact";
import { api, orNull, type Schemas } from "../../data/api.ts";
import { formatNumber } from "../../data/format.ts";
import { useLoad, usePaged } from "../../data/use-load.ts";
import { useParam } from "../../shell/frame.tsx";
import { signInPath } from "../../shell/redirect.tsx";
import { useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { Card, Empty, Figure, PageHeader } from "../../ui/display.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { PersonLink } from "../projects/project-card.tsx";

interface Props {
  person: Schemas.PublicProfile;
  reload(): Promise<void>;
}

const COLUMNS: Column<Schemas.PublicProfile["events"][number]>[] = [
  { header: "Event", cell: ({ slug, name }) => <a href={`/events/${slug}`}>{name}</a> },
  { header: "Place", numeric: true, cell: ({ place }) => place ?? "–" },
  { header: "Points", numeric: true, cell: ({ points }) => formatNumber(points) },
];

function Follow({ person: { username, followed }, reload }: Props): VNode {
  const { me } = useSession();
  if (me?.username === username) return <a href="/account">Edit profile</a>;
  if (!me) {
    return (
      <a class="button" href={signInPath()}>
        Sign in to follow
      </a>
    );
  }
  const change = followed ? api.unfollow : api.follow;
  return (
    <Button look={followed ? "plain" : "primary"} onClick={() => change({ username }).then(reload)}>
      {followed ? "Unfollow" : "Follow"}
    </Button>
  );
}

function People(
  props: Pick<Props, "person"> & { title: string; list: typeof api.listFollowers },
): VNode {
  const { person, title, list } = props;
  const { username } = person;
  const people = usePaged((cursor) => list({ username, query: { cursor } }), [person]);
  return (
    <Card title={title}>
      <Loaded of={people}>
        {({ items }) => (
          <p class="row">
            {items.length === 0 && <span class="muted">Nobody yet</span>}
            {items.map((other) => (
              <PersonLink key={other.username} username={other.username} />
            ))}
          </p>
        )}
      </Loaded>
      <ShowMore of={people} />
    </Card>
  );
}

function Profile(props: Props): VNode {
  const { person } = props;
  return (
    <>
      <PageHeader title={person.displayName || person.username} actions={<Follow {...props} />}>
        @{person.username}
      </PageHeader>
      <div class="figures">
        <Figure label="Points">{formatNumber(person.points)}</Figure>
        <Figure label="Events">{formatNumber(person.events.length)}</Figure>
      </div>
      <Table
        label="Events"
        rows={person.events}
        keyOf={({ slug }) => slug}
        columns={COLUMNS}
        empty="No events yet"
      />
      <div class="columns">
        <People
          person={person}
          title={`Followers (${formatNumber(person.followers)})`}
          list={api.listFollowers}
        />
        <People
          person={person}
          title={`Following (${formatNumber(person.following)})`}
          list={api.listFollowing}
        />
      </div>
    </>
  );
}

export default function Person(): VNode {
  const username = useParam("username");
  const profile = useLoad(() => orNull(api.getProfile({ username }), "profile_not_found"), []);
  return (
    <div class="readable stack">
      <Loaded of={profile}>
        {(person) =>
          person ? (
            <Profile person={person} reload={profile.reload} />
          ) : (
            <>
              <PageHeader title="Profile" />
              <Empty title="Nobody has this username" />
            </>
          )
        }
      </Loaded>
    </div>
  );
}
