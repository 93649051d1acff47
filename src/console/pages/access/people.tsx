import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { inWords } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, PageHeader } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { useScope } from "../shared/scope.ts";
import { Invitations } from "./invitations.tsx";
import { RoleList } from "./role-list.tsx";

type Binding = Schemas.RoleBinding;

export default function People(): VNode {
  const { at, may, when } = useScope();
  const canGrant = may("roles:grant");
  const [opened, setOpened] = useState<"invite" | "give">();
  const close = (): void => setOpened(undefined);
  const bindings = usePaged(
    (cursor) =>
      at
        ? api.listEventRoleBindings({ ...at, query: { cursor } })
        : api.listRoleBindings({ query: { cursor } }),
    [],
  );

  async function give({ text, all }: Typed): Promise<void> {
    if (all("roles").length === 0) throw new Error("Choose a role.");
    try {
      for (const role of all("roles")) {
        const body = { email: text("email"), role };
        await (at ? api.createEventRoleBinding({ ...at, body }) : api.createRoleBinding({ body }));
      }
    } finally {
      await bindings.reload();
    }
  }

  async function takeAway({ id: binding, email, role }: Binding): Promise<void> {
    const detail = `${email} loses the role ${inWords(role)} at once.`;
    if (
      !(await confirm({ title: "Take the role away?", detail, action: "Take away", danger: true }))
    )
      return;
    await (at
      ? api.deleteEventRoleBinding({ ...at, roleBinding: binding })
      : api.deleteRoleBinding({ roleBinding: binding }));
    await bindings.reload();
  }

  return (
    <>
      <PageHeader
        title="People and roles"
        actions={
          canGrant && (
            <>
              <Button onClick={() => setOpened("give")}>Give a role</Button>
              <Button look="primary" onClick={() => setOpened("invite")}>
                Invite people
              </Button>
            </>
          )
        }
      >
        {at
          ? "These roles hold at this event. Roles given under Admin hold here too."
          : "A role given here holds at every event."}
      </PageHeader>
      <Loaded of={bindings}>
        {({ items }) => (
          <Table<Binding>
            label="People with a role"
            rows={items}
            keyOf={({ id }) => id}
            empty="Nobody has a role here yet"
            columns={[
              {
                header: "Person",
                cell: ({ email, active }) => (
                  <>
                    {email} {!active && <Badge tone="warning">Address not confirmed</Badge>}
                  </>
                ),
              },
              {
                header: "Role",
                cell: ({ role, eventId }) =>
                  inWords(role) + (!at && eventId ? ", at one event" : ""),
              },
              { header: "Since", cell: ({ createdAt }) => when(createdAt) },
              actionsColumn(
                (row) =>
                  canGrant && (
                    <RowAction on={`${row.role} from ${row.email}`} onClick={() => takeAway(row)}>
                      Take away
                    </RowAction>
                  ),
              ),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={bindings} />
      {canGrant && <Invitations isInviting={opened === "invite"} onClose={close} />}
      {opened === "give" && (
        <FormDialog title="Give a role" submit="Give" onSubmit={give} onClose={close}>
          <TextField
            name="email"
            label="Email"
            type="email"
            help="If they have not confirmed the address, they get a link, and the role waits for that."
          />
          <RoleList />
        </FormDialog>
      )}
    </>
  );
}
