import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { CheckList } from "../../ui/check-list.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, PageHeader } from "../../ui/display.tsx";
import { TextArea, TextField } from "../../ui/fields.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";
import { ImportProjects } from "./import-projects.tsx";
import { type ProjectChanges, saveProject } from "./save-project.ts";

type Project = Schemas.Project;

function EditProject(props: {
  project: Project;
  save(body: ProjectChanges): Promise<void>;
  onClose(): void;
}): VNode {
  const { project } = props;
  const tracks = [
    ...new Set([...(useEvent().event.settings?.prizeTracks ?? []), ...project.tracks]),
  ];
  return (
    <FormDialog
      title="Edit project"
      onClose={props.onClose}
      onSubmit={({ text, number, all }) =>
        props.save({
          title: text("title"),
          tableNumber: number("tableNumber"),
          description: text("description"),
          url: text("url"),
          videoUrl: text("videoUrl"),
          tracks: all("tracks"),
        })
      }
    >
      <TextField name="title" label="Title" value={project.title} />
      <TextField
        name="tableNumber"
        label="Table"
        type="number"
        value={String(project.tableNumber ?? "")}
      />
      <TextArea name="description" label="Description" value={project.description} />
      <TextField name="url" label="Project page" type="url" value={project.url} />
      <TextField name="videoUrl" label="Video" type="url" value={project.videoUrl} />
      {tracks.length > 0 && (
        <CheckList
          name="tracks"
          label="Prize tracks"
          options={tracks.map((track) => [track, track])}
          value={project.tracks}
        />
      )}
    </FormDialog>
  );
}

export default function Projects(): VNode {
  const { at } = useEvent();
  const list = usePaged((cursor) => api.listProjects({ ...at, query: { cursor, limit: 200 } }), []);
  const [isImporting, setImporting] = useState(false);
  const [edited, setEdited] = useState<Project>();

  async function change(seen: Project, typed: ProjectChanges): Promise<void> {
    const { id } = seen;
    const changed = await saveProject({
      seen,
      typed,
      read: () => api.getProject({ ...at, project: id }),
      write: (body) => api.updateProject({ ...at, project: id, body }),
    });
    if (!list.value) return;
    list.set({
      ...list.value,
      items: list.value.items.map((one) => (one.id === id ? changed : one)),
    });
  }

  async function assignTables(): Promise<void> {
    const { assigned } = await api.assignTables({ ...at, query: { dryRun: true } });
    if (assigned === 0) return toast("No project is waiting for a table.");
    const title = `Give ${counted(assigned, "project")} a table?`;
    if (!(await confirm({ title, detail: "Those that have a table keep it.", action: "Assign" })))
      return;
    await api.assignTables(at);
    await list.reload();
  }

  return (
    <>
      <PageHeader
        title="Projects and tables"
        actions={
          <>
            <Button onClick={assignTables}>Assign tables</Button>
            <Button look="primary" onClick={() => setImporting(true)}>
              Import from Devpost
            </Button>
          </>
        }
      >
        An excluded project is neither judged nor ranked.
      </PageHeader>
      <Loaded of={list}>
        {({ items }) => (
          <Table<Project>
            label="Projects"
            rows={items}
            keyOf={({ id }) => id}
            empty="No projects yet. Teams enter theirs, or you import them."
            columns={[
              {
                header: "Table",
                cell: (row) =>
                  row.excluded ? <Badge tone="bad">Excluded</Badge> : (row.tableNumber ?? "None"),
              },
              {
                header: "Project",
                cell: (row) => <TwoLines main={row.title}>{row.teamName}</TwoLines>,
              },
              { header: "Tracks", cell: ({ tracks }) => tracks.join(", ") },
              actionsColumn((row) => (
                <>
                  <RowAction on={row.title} onClick={() => setEdited(row)}>
                    Edit
                  </RowAction>
                  <RowAction
                    on={row.title}
                    onClick={() => change(row, { excluded: !row.excluded })}
                  >
                    {row.excluded ? "Include" : "Exclude"}
                  </RowAction>
                </>
              )),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={list} />
      {isImporting && <ImportProjects onDone={list.reload} onClose={() => setImporting(false)} />}
      {edited && (
        <EditProject
          project={edited}
          save={(body) => change(edited, body)}
          onClose={() => setEdited(undefined)}
        />
      )}
    </>
  );
}
