import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Card, Empty } from "../../ui/display.tsx";
import { Checkbox, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";

export function FindTeam({ reload }: { reload(): Promise<void> }): VNode {
  const { at } = useEvent();
  const open = usePaged((cursor) => api.listOpenTeams({ ...at, query: { cursor, limit: 20 } }), []);

  async function create({ text, checked }: Typed): Promise<void> {
    const body = { name: text("name").trim() || undefined, open: checked("open") };
    await api.createOwnTeam({ ...at, body });
    await reload();
  }

  async function join(code: string): Promise<void> {
    await api.joinTeam({ ...at, body: { code: code.trim() } });
    await reload();
  }

  return (
    <>
      <div class="columns">
        <Card title="Start a team">
          <Form submit="Create team" onSubmit={create}>
            <TextField name="name" label="Team name" autoComplete="off" />
            <Checkbox name="open" label="Let anyone find and join it" />
          </Form>
        </Card>
        <Card title="Join your friends">
          <Form submit="Join team" look="plain" onSubmit={({ text }) => join(text("code"))}>
            <TextField
              name="code"
              label="Team code"
              help="Any member can give it to you."
              autoComplete="off"
            />
          </Form>
        </Card>
      </div>
      <Card title="Teams looking for people">
        <Loaded of={open}>
          {({ items }) =>
            items.length === 0 ? (
              <Empty title="No open teams yet">Start one, and let others find it.</Empty>
            ) : (
              <ul class="lines">
                {items.map(({ id, name, code, size, freePlaces }) => (
                  <li key={id} class="heading">
                    <div class="grows">
                      <strong>{name}</strong>
                      <p class="muted">
                        {counted(size, "member")}, {counted(freePlaces, "free place")}
                      </p>
                    </div>
                    <Button small label={`Join ${name}`} onClick={() => join(code)}>
                      Join
                    </Button>
                  </li>
                ))}
              </ul>
            )
          }
        </Loaded>
        <ShowMore of={open} />
      </Card>
    </>
  );
}
