import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant } from "../../data/format.ts";
import { signInPath } from "../../shell/redirect.tsx";
import { useSession } from "../../shell/session.tsx";
import { Card, Notice } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { applicationPath, HACKER, type OwnStatus, registrationsIn } from "../shared/own-status.ts";

function InterestList(): VNode {
  const { at } = useEvent();
  const { me } = useSession();
  const [joined, setJoined] = useState<string>();
  async function join({ text }: Typed): Promise<void> {
    await api.subscribe({ ...at, body: { email: text("email") } });
    setJoined(text("email"));
  }
  if (joined) return <Notice tone="good">Thank you. News of the event will go to {joined}.</Notice>;
  return (
    <Form submit="Keep me posted" onSubmit={join}>
      <TextField name="email" label="Email" type="email" autoComplete="email" value={me?.email} />
    </Form>
  );
}

/** Leads to an application, by way of signing up if the visitor has no session. */
function useApplyPath(): (kind: string) => string {
  const { pathTo } = useEvent();
  const { me } = useSession();
  return (kind) => {
    const next = pathTo(applicationPath(kind));
    return me ? next : `/sign-up?${new URLSearchParams({ next })}`;
  };
}

/** What someone who has not applied can do. */
export function FirstStep({ ownStatus }: { ownStatus: OwnStatus }): VNode | null {
  const { timeZone, admission } = useEvent().event;
  const { me } = useSession();
  const applyPath = useApplyPath();
  const { state, opensAt, closesAt } = ownStatus.window;
  const signIn = !me && (
    <a class="button" href={signInPath()}>
      I have applied already
    </a>
  );

  if (state === "upcoming") {
    return (
      <Card title="Applications open soon">
        <p>
          {opensAt && `They open ${formatInstant(opensAt, timeZone)}. `}Leave your address to hear
          from the organisers.
        </p>
        <InterestList />
      </Card>
    );
  }
  if (state === "closed") return <Card title="Applications are closed" actions={signIn} />;
  if (!ownStatus.forms.some(({ kind }) => kind === HACKER)) return null;
  return (
    <Card title="Applications are open">
      <p>
        {admission === "open"
          ? "Register, and you are in for as long as there are seats."
          : "Your answers are saved as you go, so you can finish later."}
        {closesAt && ` You have until ${formatInstant(closesAt, timeZone)}.`}
      </p>
      <div class="row">
        <a class="button primary" href={applyPath(HACKER)}>
          Apply now
        </a>
        {signIn}
      </div>
    </Card>
  );
}

/** The default form of each further kind, such as a mentor's, that the visitor has not begun. */
export function OtherForms({ ownStatus }: { ownStatus: OwnStatus }): VNode | null {
  const applyPath = useApplyPath();
  const taken = [
    HACKER,
    ...ownStatus.withheld,
    ...registrationsIn(ownStatus).map(({ kind }) => kind),
  ];
  const forms = ownStatus.forms.filter(
    (form, _, all) =>
      !taken.includes(form.kind ?? HACKER) && all.find(({ kind }) => kind === form.kind) === form,
  );
  if (ownStatus.window.state !== "open" || forms.length === 0) return null;
  return (
    <Card title="Other ways to take part">
      <div class="row">
        {forms.map(({ key, name, kind = HACKER }) => (
          <a key={key} class="button" href={applyPath(kind)}>
            {name}
          </a>
        ))}
      </div>
    </Card>
  );
}
