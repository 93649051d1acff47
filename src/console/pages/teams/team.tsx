import type { VNode } from "preact";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { useSession } from "../../shell/session.tsx";
import { PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Unconfirmed } from "../accounts/unconfirmed.tsx";
import { loadMembership } from "../shared/own-status.ts";
import { FindTeam } from "./find-team.tsx";
import { OwnTeam } from "./own-team.tsx";

export default function Team(): VNode {
  const { at, event } = useEvent();
  const { me } = useSession();
  const membership = useLoad(() => loadMembership(at), [me?.emailVerifiedAt]);
  const { reload } = membership;
  return (
    <div class="readable stack">
      <PageHeader title="Your team">
        A team has up to {counted(event.maxTeamSize, "person", "people")}.
      </PageHeader>
      <Loaded of={membership}>
        {({ team, ownId, isWithheld }) => {
          if (isWithheld) return <Unconfirmed withholds />;
          return team ? <OwnTeam {...{ team, ownId, reload }} /> : <FindTeam reload={reload} />;
        }}
      </Loaded>
    </div>
  );
}
