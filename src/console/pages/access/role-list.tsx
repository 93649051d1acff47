import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { CheckList } from "../../ui/check-list.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { useScope } from "../shared/scope.ts";

export const BUILT_IN: Readonly<Record<string, string>> = {
  hacker: "Applies, joins a team and enters a project. Everyone signed in may.",
  volunteer: "Scans at the door and at checkpoints.",
  reviewer: "Reads and marks applications, and sees no decision or other reviewer's marks.",
  judge: "Compares projects.",
  mentor: "Sees teams and projects.",
  sponsor: "Sees what consenting applicants share.",
  organizer: "Runs the event, but erases nobody and makes no token.",
  admin: "May do everything.",
};

export const rolesInWords = (roles: readonly string[]): string => roles.map(inWords).join(", ");

/** The roles that can be given, to tick. */
export function RoleList(): VNode {
  const { at } = useScope();
  const roles = useLoad(() => (at ? api.listEventRoles(at) : api.listRoles()), []);
  return (
    <Loaded of={roles}>
      {({ items }) => (
        <CheckList
          name="roles"
          label="Roles"
          options={items
            .filter(({ name }) => name !== "hacker")
            .map(({ id, name, description }) => [
              name,
              inWords(name),
              id ? description : BUILT_IN[name],
            ])}
        />
      )}
    </Loaded>
  );
}
