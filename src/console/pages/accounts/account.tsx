import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useLoad } from "../../data/use-load.ts";
import { useMe } from "../../shell/session.tsx";
import { PageHeader } from "../../ui/display.tsx";
import { Discord } from "../discord/discord.tsx";
import { Identities } from "../identities/identities.tsx";
import { OutsideFailure } from "../identities/outside-failure.tsx";
import { OwnData } from "../privacy/own-data.tsx";
import { Profile } from "./profile.tsx";
import { Sessions } from "./sessions.tsx";
import { Address, Password } from "./sign-in-details.tsx";
import { Unconfirmed } from "./unconfirmed.tsx";

export default function Account(): VNode {
  const me = useMe();
  const sessions = useLoad(() => api.listOwnSessions(), []);
  return (
    <div class="readable stack">
      <PageHeader title="Your account" actions={<a href="/">Back to the event</a>} />
      <OutsideFailure />
      <Unconfirmed />
      <Profile me={me} />
      <Address me={me} />
      <Password me={me} onChanged={sessions.reload} />
      <Identities me={me} />
      <Discord />
      <Sessions sessions={sessions} />
      <OwnData me={me} />
    </div>
  );
}
