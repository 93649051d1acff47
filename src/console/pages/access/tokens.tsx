import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { usePaged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { PageHeader } from "../../ui/display.tsx";
import { type Option, Select, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { useScope } from "../shared/scope.ts";
import { ShownOnce } from "../shared/shown-once.tsx";
import { RoleList, rolesInWords } from "./role-list.tsx";

const DAY_MS = 86_400_000;
const LIFETIMES: Option[] = [
  ["7", "A week"],
  ["30", "30 days"],
  ["90", "90 days"],
  ["365", "A year"],
  ["", "Until it is revoked"],
];

export default function Tokens(): VNode {
  const { at, when } = useScope();
  const list = usePaged(
    (cursor) =>
      at
        ? api.listEventApiTokens({ ...at, query: { cursor } })
        : api.listApiTokens({ query: { cursor } }),
    [],
  );
  const [isAdding, setAdding] = useState(false);
  const [secret, setSecret] = useState<string>();

  async function create({ text, number, all }: Typed): Promise<void> {
    const days = number("expiresAt");
    const expiresAt = days === null ? null : new Date(Date.now() + days * DAY_MS).toISOString();
    const body = { name: text("name"), roles: all("roles"), expiresAt };
    const made = await (at
      ? api.createEventApiToken({ ...at, body })
      : api.createApiToken({ body }));
    await list.reload();
    setSecret(made.token);
  }

  async function revoke({ id: apiToken, name }: Schemas.ApiToken): Promise<void> {
    const detail = "Whatever uses this token stops working at once.";
    if (!(await confirm({ title: `Revoke ${name}?`, detail, action: "Revoke", danger: true })))
      return;
    await (at ? api.revokeEventApiToken({ ...at, apiToken }) : api.revokeApiToken({ apiToken }));
    await list.reload();
  }

  return (
    <>
      <PageHeader
        title="API tokens"
        actions={
          <Button look="primary" onClick={() => setAdding(true)}>
            New token
          </Button>
        }
      >
        For sites and bots that call <a href="/docs">the API</a>. A token never has more rights than
        its maker.
      </PageHeader>
      <Loaded of={list}>
        {({ items }) => (
          <Table<Schemas.ApiToken>
            label="API tokens"
            rows={items}
            keyOf={({ id }) => id}
            empty="No tokens yet"
            columns={[
              { header: "Name", cell: ({ name }) => name },
              { header: "Roles", cell: ({ roles }) => rolesInWords(roles) },
              { header: "Made", cell: ({ createdAt }) => when(createdAt) },
              {
                header: "Expires",
                cell: ({ expiresAt }) => (expiresAt ? when(expiresAt) : "Never"),
              },
              actionsColumn((row) => (
                <RowAction on={row.name} onClick={() => revoke(row)}>
                  Revoke
                </RowAction>
              )),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={list} />
      {isAdding && (
        <FormDialog
          title="New token"
          submit="Create"
          onSubmit={create}
          onClose={() => setAdding(false)}
        >
          <TextField name="name" label="What it is for" />
          <Select name="expiresAt" label="Works for" options={LIFETIMES} value="90" />
          <RoleList />
        </FormDialog>
      )}
      {secret && !isAdding && (
        <ShownOnce title="Your token" secret={secret} onClose={() => setSecret(undefined)} />
      )}
    </>
  );
}
