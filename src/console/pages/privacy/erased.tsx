import type { VNode } from "preact";
import { Redirect } from "../../shell/redirect.tsx";
import { useSession } from "../../shell/session.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";

export default function Erased(): VNode {
  if (useSession().me) return <Redirect to="/account" />;
  return (
    <NarrowPage title="Your account has been erased">
      <p role="status">
        Your registrations' answers and your files went with it, and you are signed out everywhere.
        You can sign up again with the same address.
      </p>
      <a class="button primary" href="/">
        Go to the start
      </a>
    </NarrowPage>
  );
}
