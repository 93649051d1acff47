import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { changedFields } from "../../data/merge.ts";
import { useSession } from "../../shell/session.tsx";
import { Card } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";

const LABELS = {
  firstName: "First name",
  lastName: "Last name",
  pronouns: "Pronouns",
  phone: "Phone number",
  school: "School",
  city: "City",
  github: "GitHub",
  linkedin: "LinkedIn",
  portfolio: "Portfolio",
} satisfies Partial<Record<keyof Schemas.Profile, string>>;

export function Profile({ me }: { me: Schemas.Me }): VNode {
  const { refresh } = useSession();
  const stored = (key: string): string => String(me.profile[key] ?? "");

  async function save({ text }: Typed): Promise<void> {
    const keys = ["displayName", ...Object.keys(LABELS)];
    const typed = Object.fromEntries(keys.map((key) => [key, text(`profile.${key}`) || null]));
    const name = changedFields({ username: me.username }, { username: text("username") || null });
    const profile = changedFields<Record<string, Schemas.Me["profile"][string] | null>>(
      me.profile,
      typed,
    );
    await api.updateMe({ body: { ...name, profile } });
    await refresh();
    toast("Your profile is saved.");
  }

  const publicPage = me.username && <a href={`/people/${me.username}`}>Your public page</a>;
  return (
    <Card title="Profile" actions={publicPage}>
      <Form submit="Save profile" onSubmit={save}>
        <div class="questions">
          <TextField
            name="username"
            label="Username"
            help="Gives you a public page with your results."
            value={me.username ?? ""}
            autoComplete="off"
          />
          <TextField
            name="profile.displayName"
            label="Display name"
            help="Shown on that page."
            value={stored("displayName")}
          />
        </div>
        <p class="muted">The rest is not on that page. It fills in each new application for you.</p>
        <div class="questions">
          {Object.entries(LABELS).map(([key, label]) => (
            <TextField key={key} name={`profile.${key}`} label={label} value={stored(key)} />
          ))}
        </div>
      </Form>
    </Card>
  );
}
