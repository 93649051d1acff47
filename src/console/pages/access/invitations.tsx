import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { counted } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { confirm } from "../../ui/confirm.tsx";
import { TextArea } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";
import { atControls } from "../shared/form-input.ts";
import { useScope } from "../shared/scope.ts";
import { RoleList, rolesInWords } from "./role-list.tsx";

type Invitation = Schemas.Invitation;

export function Invitations({
  isInviting,
  onClose,
}: {
  isInviting: boolean;
  onClose(): void;
}): VNode {
  const { at, when } = useScope();
  const invitations = usePaged(
    (cursor) =>
      at
        ? api.listEventInvitations({ ...at, query: { cursor } })
        : api.listInvitations({ query: { cursor } }),
    [],
  );

  async function invite({ text, all }: Typed): Promise<void> {
    const body = { emails: text("emails").match(/[^\s,;]+/g) ?? [], roles: all("roles") };
    const sending = at
      ? api.createEventInvitations({ ...at, body })
      : api.createInvitations({ body });
    const { items } = await sending.catch(atControls());
    toast(`${counted(items.length, "invitation")} sent.`);
    await invitations.reload();
  }

  async function revoke({ id: invitation, email }: Invitation): Promise<void> {
    const detail = `The link sent to ${email} stops working.`;
    if (
      !(await confirm({ title: "Revoke the invitation?", detail, action: "Revoke", danger: true }))
    )
      return;
    await (at
      ? api.revokeEventInvitation({ ...at, invitation })
      : api.revokeInvitation({ invitation }));
    await invitations.reload();
  }

  return (
    <>
      <h2>Invitations</h2>
      <Loaded of={invitations}>
        {({ items }) => (
          <Table<Invitation>
            label="Invitations"
            rows={items}
            keyOf={({ id }) => id}
            empty="No invitation is waiting"
            columns={[
              { header: "Sent to", cell: ({ email }) => email },
              { header: "Roles", cell: ({ roles }) => rolesInWords(roles) },
              { header: "Expires", cell: ({ expiresAt }) => when(expiresAt) },
              actionsColumn((row) => (
                <RowAction on={row.email} onClick={() => revoke(row)}>
                  Revoke
                </RowAction>
              )),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={invitations} />
      {isInviting && (
        <FormDialog
          title="Invite people"
          submit="Send invitations"
          onSubmit={invite}
          onClose={onClose}
        >
          <TextArea
            name="emails"
            label="Email addresses"
            rows={3}
            help="Each gets a link that works for that address only."
          />
          <RoleList />
        </FormDialog>
      )}
    </>
  );
}
