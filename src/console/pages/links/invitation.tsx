import type { VNode } from "preact";
import { api, type Output } from "../../data/api.ts";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { signOut, useSession } from "../../shell/session.tsx";
import { Facts, Notice } from "../../ui/display.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";
import { NewPasswordField } from "../shared/credentials.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";
import { Previewed } from "./previewed.tsx";
import { useArrival } from "./signing-in.tsx";

function Accept({ token, offer }: { token: string; offer: Output<"previewInvitation"> }): VNode {
  const { me } = useSession();
  const arrive = useArrival();

  async function accept({ text }: Typed): Promise<void> {
    const password = offer.needsPassword ? text("password") : undefined;
    const { event, tokens } = await api.acceptInvitation({
      body: { token, password, cookie: true },
    });
    const home = event ? `/events/${event.slug}` : "/";
    toast("You have accepted the invitation.");
    await arrive(me || tokens ? home : `/sign-in?${new URLSearchParams({ next: home })}`);
  }

  if (me && me.email !== offer.email) {
    return (
      <Form submit="Sign out to accept" onSubmit={() => signOut(() => location.reload())}>
        <Notice tone="warning">You are signed in as {me.email}, which it is not for.</Notice>
      </Form>
    );
  }
  return (
    <Form submit="Accept" onSubmit={accept}>
      {offer.needsPassword && <NewPasswordField label="Choose a password" />}
    </Form>
  );
}

export function Invitation({ token }: { token: string }): VNode {
  const preview = useLoad(() => api.previewInvitation({ body: { token } }), []);
  return (
    <NarrowPage title="You are invited">
      <Previewed of={preview} sender="whoever invited you">
        {(offer) => (
          <>
            <Facts
              items={[
                ["To", offer.event?.name ?? "Every event on this site"],
                ["As", offer.roles.map(inWords).join(", ")],
                ["For", offer.email],
              ]}
            />
            <Accept token={token} offer={offer} />
          </>
        )}
      </Previewed>
    </NarrowPage>
  );
}
