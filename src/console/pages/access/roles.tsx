import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { counted, inWords } from "../../data/format.ts";
import { changedFields, isSame } from "../../data/merge.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { CheckList } from "../../ui/check-list.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, PageHeader } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { actionsColumn, EditAndDelete, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { slugOf } from "../shared/form-input.ts";
import { BUILT_IN } from "./role-list.tsx";

type Role = Schemas.Role;
type Grant = Schemas.Grant;

const NEW_ROLE: Role = { id: null, name: "", description: "", grants: [] };

export default function Roles(): VNode {
  const list = useLoad(() => api.listRoles(), []);
  const actions = useLoad(() => api.listActions(), []);
  const [edited, setEdited] = useState<Role>();

  async function save(role: Role, { text, all }: Typed): Promise<void> {
    const ticked = all("grants").map((action) => ({ action, reach: "all" }) as Grant);
    const description = text("description");
    if (role.id) {
      // Only what was ticked or unticked here is applied, to the role as it is by now.
      const latest = (await api.listRoles()).items.find(({ id }) => id === role.id) ?? role;
      const isIn = (grants: Grant[], one: Grant): boolean =>
        grants.some((each) => isSame(each, one));
      const isUnticked = (one: Grant): boolean =>
        one.reach === "all" && isIn(role.grants, one) && !isIn(ticked, one);
      const grants = [
        ...latest.grants.filter((one) => !isUnticked(one)),
        ...ticked.filter((one) => !isIn(role.grants, one) && !isIn(latest.grants, one)),
      ];
      const body = { ...changedFields(role, { description }), grants };
      await api.updateRole({ role: role.name, body });
    } else {
      await api.createRole({ body: { description, grants: ticked, name: slugOf(text("name")) } });
    }
    await list.reload();
  }

  async function remove({ name }: Role): Promise<void> {
    const detail = "The role is deleted for good.";
    if (
      !(await confirm({
        title: `Delete ${inWords(name)}?`,
        detail,
        action: "Delete",
        danger: true,
      }))
    )
      return;
    await api.deleteRole({ role: name }).then(list.reload);
  }

  return (
    <>
      <PageHeader
        title="Custom roles"
        actions={
          <Button look="primary" onClick={() => setEdited(NEW_ROLE)}>
            New role
          </Button>
        }
      >
        A role is a set of rights. It can be given at one event or at all of them.
      </PageHeader>
      <Loaded of={list}>
        {({ items }) => (
          <Table<Role>
            label="Roles"
            rows={items}
            keyOf={({ name }) => name}
            empty="No roles"
            columns={[
              {
                header: "Role",
                cell: ({ id, name, description }) => (
                  <TwoLines main={inWords(name)}>{id ? description : BUILT_IN[name]}</TwoLines>
                ),
              },
              { header: "Rights", cell: ({ grants }) => counted(grants.length, "right") },
              actionsColumn((role) =>
                role.id ? (
                  <EditAndDelete
                    on={role.name}
                    onEdit={() => setEdited(role)}
                    onDelete={() => remove(role)}
                  />
                ) : (
                  <Badge>Built in</Badge>
                ),
              ),
            ]}
          />
        )}
      </Loaded>
      {edited && (
        <FormDialog
          title={inWords(edited.name) || "New role"}
          wide
          onSubmit={(typed) => save(edited, typed)}
          onClose={() => setEdited(undefined)}
        >
          {!edited.id && <TextField name="name" label="Name" />}
          <TextField name="description" label="Description" value={edited.description} />
          <Loaded of={actions}>
            {({ items }) => (
              <CheckList
                name="grants"
                label="Its holders may"
                options={items.map(({ action, description }) => [action, description])}
                value={edited.grants
                  .filter(({ reach }) => reach === "all")
                  .map(({ action }) => action)}
              />
            )}
          </Loaded>
        </FormDialog>
      )}
    </>
  );
}
