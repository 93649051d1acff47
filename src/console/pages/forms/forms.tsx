import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, PageHeader } from "../../ui/display.tsx";
import { type Option, Select, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";
import { PresetList } from "../events/preset-list.tsx";
import { slugOf } from "../shared/form-input.ts";

type Form = Schemas.Form;

export default function Forms(): VNode {
  const { at, pathTo, setEvent } = useEvent();
  const { route } = useLocation();
  const list = useLoad(() => api.listForms(at), []);
  const [adding, setAdding] = useState<"form" | "preset">();
  const forms = list.value?.items ?? [];
  const isDefault = (form: Form): boolean => forms.find(({ kind }) => kind === form.kind) === form;
  const close = (): void => setAdding(undefined);

  async function create({ text }: Typed): Promise<void> {
    const { items } = await api.listForms(at);
    const stem =
      slugOf(text("name"))
        .replace(/^[^a-z]+/, "")
        .slice(0, 36) || "form";
    let key = stem;
    for (let n = 2; items.some((form) => form.key === key); n += 1) key = `${stem}-${n}`;
    const source = items.find((form) => form.key === text("source"));
    const named = { key, name: text("name"), kind: slugOf(text("kind")) };
    const body = { questions: [], ...source, ...named, id: undefined, version: 0 };
    await api.saveForm({ ...at, form: key, body });
    route(pathTo(`/manage/forms/${key}`));
  }

  async function addPresets({ all }: Typed): Promise<void> {
    let added = 0;
    for (const name of all("presets")) {
      added += (await api.addPreset({ ...at, body: { name } })).items.length;
    }
    toast(`${counted(added, "form")} added.`);
    setEvent(await api.getEvent(at));
    await list.reload();
  }

  async function makeDefault({ key: form }: Form): Promise<void> {
    await api.saveForm({
      ...at,
      form,
      query: { first: true },
      body: await api.getForm({ ...at, form }),
    });
    await list.reload();
  }

  async function remove({ key, name, questions }: Form): Promise<void> {
    const detail = `This deletes the form and its ${counted(questions.length, "question")} for good. A form that registrations use cannot be deleted.`;
    if (!(await confirm({ title: `Delete ${name}?`, detail, action: "Delete", danger: true })))
      return;
    await api.deleteForm({ ...at, form: key });
    await list.reload();
  }

  return (
    <>
      <PageHeader
        title="Forms"
        actions={
          <>
            <Button onClick={() => setAdding("preset")}>Add a preset</Button>
            <Button look="primary" onClick={() => setAdding("form")}>
              New form
            </Button>
          </>
        }
      >
        These pages show each kind of person the default form for their kind.
      </PageHeader>
      <Loaded of={list}>
        {() => (
          <Table<Form>
            label="Forms"
            rows={forms}
            keyOf={({ key }) => key}
            empty="No forms yet, so nobody can apply. Add a preset to start."
            columns={[
              {
                header: "Form",
                cell: ({ key, name }) => <a href={pathTo(`/manage/forms/${key}`)}>{name}</a>,
              },
              {
                header: "For",
                cell: (form) => (
                  <div class="row">
                    {inWords(form.kind ?? "")}
                    {isDefault(form) && <Badge tone="accent">Default</Badge>}
                    {form.staffOnly && <Badge>Staff only</Badge>}
                  </div>
                ),
              },
              { header: "Questions", numeric: true, cell: ({ questions }) => questions.length },
              actionsColumn((form) => (
                <>
                  {!isDefault(form) && (
                    <RowAction on={form.name} onClick={() => makeDefault(form)}>
                      Make default
                    </RowAction>
                  )}
                  <RowAction on={form.name} onClick={() => remove(form)}>
                    Delete
                  </RowAction>
                </>
              )),
            ]}
          />
        )}
      </Loaded>
      {adding === "form" && (
        <FormDialog title="New form" submit="Create" onSubmit={create} onClose={close}>
          <TextField name="name" label="Name" />
          <TextField
            name="kind"
            label="Who it is for"
            value="hacker"
            help="Such as hacker, mentor or guest. Only hackers are reviewed, take seats and join teams."
          />
          <Select
            name="source"
            label="Start from"
            options={[
              ["", "An empty form"],
              ...forms.map(({ key, name }): Option => [key, `A copy of ${name}`]),
            ]}
          />
        </FormDialog>
      )}
      {adding === "preset" && (
        <FormDialog title="Add a preset" submit="Add" onSubmit={addPresets} onClose={close}>
          <p>A preset brings the forms and settings that the event lacks, and replaces nothing.</p>
          <PresetList />
        </FormDialog>
      )}
    </>
  );
}
