import type { ComponentChildren, VNode } from "preact";
import { Button } from "./button.tsx";
import type { Column } from "./table.tsx";

/** A table's last column, of buttons. */
export function actionsColumn<Row>(buttons: (row: Row) => ComponentChildren): Column<Row> {
  return {
    header: <span class="visually-hidden">Actions</span>,
    cell: (row) => <div class="row-actions">{buttons(row)}</div>,
  };
}

/** A screen reader hears what it acts on too: "Edit Lunch". */
export function RowAction(props: { on: string; onClick(): unknown; children: string }): VNode {
  return (
    <Button small label={`${props.children} ${props.on}`} onClick={props.onClick}>
      {props.children}
    </Button>
  );
}

export function EditAndDelete(props: {
  on: string;
  onEdit(): unknown;
  onDelete(): unknown;
}): VNode {
  return (
    <>
      <RowAction on={props.on} onClick={props.onEdit}>
        Edit
      </RowAction>
      <RowAction on={props.on} onClick={props.onDelete}>
        Delete
      </RowAction>
    </>
  );
}

/** A cell's main text, with a line of detail below. */
export function TwoLines(props: { main: ComponentChildren; children?: ComponentChildren }): VNode {
  return (
    <div class="two-lines">
      <strong>{props.main}</strong>
      <span class="muted">{props.children}</span>
    </div>
  );
}
