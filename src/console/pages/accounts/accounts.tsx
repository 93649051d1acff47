import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { usePaged } from "../../data/use-load.ts";
import { useSettled } from "../../data/use-settled.ts";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, PageHeader } from "../../ui/display.tsx";
import { Checkbox, TextField } from "../../ui/fields.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { useScope } from "../shared/scope.ts";

type Account = Schemas.Account;

function AccountState({ bannedAt, emailVerifiedAt }: Account): VNode {
  if (bannedAt) return <Badge tone="bad">Banned</Badge>;
  return emailVerifiedAt ? <Badge tone="good">Confirmed</Badge> : <Badge>Not confirmed</Badge>;
}

export default function Accounts(): VNode {
  const { may, when } = useScope();
  const [typed, setTyped] = useState("");
  const [onlyBanned, setOnlyBanned] = useState(false);
  const search = useSettled(typed.trim()) || undefined;
  const banned = onlyBanned ? "true" : undefined;
  const list = usePaged(
    (cursor) => api.listAccounts({ query: { cursor, q: search, banned } }),
    [search, banned],
  );

  async function ban({ id: account, email }: Account): Promise<void> {
    const detail = "They are signed out everywhere, and cannot sign in until you restore them.";
    if (!(await confirm({ title: `Ban ${email}?`, detail, action: "Ban", danger: true }))) return;
    await api.banAccount({ account }).then(list.reload);
  }

  const restore = ({ id: account }: Account): Promise<void> =>
    api.restoreAccount({ account }).then(list.reload);

  return (
    <>
      <PageHeader title="Accounts">Everyone known to this deployment, at any event.</PageHeader>
      <TextField
        name="search"
        label="Search by name or address"
        type="search"
        value={typed}
        onChange={setTyped}
      />
      <Checkbox
        name="banned"
        label="Only banned accounts"
        value={onlyBanned}
        onChange={setOnlyBanned}
      />
      <Loaded of={list}>
        {({ items }) => (
          <Table<Account>
            label="Accounts"
            rows={items}
            keyOf={({ id }) => id}
            empty="No account matches"
            columns={[
              {
                header: "Account",
                cell: ({ email, username, profile }) => (
                  <TwoLines main={email}>
                    {[profile.firstName, profile.lastName, username && `@${username}`]
                      .filter(Boolean)
                      .join(" ")}
                  </TwoLines>
                ),
              },
              { header: "State", cell: (account) => <AccountState {...account} /> },
              { header: "Made", cell: ({ createdAt }) => when(createdAt) },
              actionsColumn(
                (account) =>
                  may("accounts:manage") && (
                    <RowAction
                      on={account.email}
                      onClick={() => (account.bannedAt ? restore : ban)(account)}
                    >
                      {account.bannedAt ? "Restore" : "Ban"}
                    </RowAction>
                  ),
              ),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={list} />
    </>
  );
}
