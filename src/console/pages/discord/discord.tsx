import type { VNode } from "preact";
import { api, orNull } from "../../data/api.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card } from "../../ui/display.tsx";
import { Failed } from "../../ui/loaded.tsx";

const at = { event: "current" };

async function begin(): Promise<void> {
  location.assign((await api.beginDiscordLink({ ...at, body: { redirectTo: "/account" } })).url);
}

/** The Discord link at the current event. Hidden if there is none and none can be made. */
export function Discord(): VNode | null {
  const own = useLoad(() => orNull(api.getOwnDiscord(at), "event_not_found"), []);
  if (own.error) return <Failed error={own.error} retry={own.reload} />;
  const { link, linkable } = own.value ?? {};
  if (!link && !linkable) return null;

  async function unlink(): Promise<void> {
    const detail = "You lose the roles that it gave you on the event's server.";
    if (!(await confirm({ title: "Unlink Discord?", detail, action: "Unlink" }))) return;
    await api.unlinkOwnDiscord(at);
    await own.reload();
  }

  return (
    <Card title="Discord">
      <p class="muted">
        {link
          ? `Linked to ${link.username ?? "your Discord account"}.`
          : "Link your account to get your roles on the event's server."}
      </p>
      <div class="row">
        <Button onClick={link ? unlink : begin}>{link ? "Unlink Discord" : "Link Discord"}</Button>
      </div>
    </Card>
  );
}
