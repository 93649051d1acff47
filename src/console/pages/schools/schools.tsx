import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { findsTitle, searchedWords } from "../../../shared/matching.ts";
import { listInWords } from "../../../shared/words.ts";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatNumber, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card, PageHeader } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";
import { SpreadsheetField } from "../transfer/spreadsheet-field.tsx";

const MAX_LISTED = 200;

function Upload(): VNode {
  const { at } = useEvent();
  const [file, setFile] = useState<File>();

  async function upload(): Promise<void> {
    if (!file) throw new Error("Choose a file first.");
    const found = await api.importEventSchools({ ...at, file, query: { dryRun: true } });
    const detail = (
      <div class="stack tight">
        <p>
          {formatNumber(found.unchanged)} already listed and {formatNumber(found.duplicates)}{" "}
          repeated. A name cannot be taken off the list, only merged into another.
        </p>
        {found.skipped.slice(0, 5).map(({ line, message }) => (
          <p key={line} class="muted fine">
            Line {line} is skipped: {message}
          </p>
        ))}
      </div>
    );
    const title = `Add ${counted(found.created, "school")}?`;
    if (!(await confirm({ title, detail, action: "Add" }))) return;
    toast(`Added ${counted((await api.importEventSchools({ ...at, file })).created, "school")}.`);
  }

  return (
    <Card title="Add to the list">
      <Form submit="Upload" onSubmit={upload}>
        <SpreadsheetField
          help="CSV or Excel, one name a row. Applicants are offered these as they type."
          onChoose={setFile}
        />
      </Form>
    </Card>
  );
}

function Given({ merges, onPick }: { merges: number; onPick(name: string): void }): VNode {
  const { at } = useEvent();
  const [text, setText] = useState("");
  const given = useLoad(async () => {
    const { items } = await api.listRegistrationFields(at);
    if (!items.some(({ name }) => name === "answers.school")) return [];
    const counts = await api.countRegistrations({ ...at, body: { by: ["answers.school"] } });
    return counts.items.flatMap(({ values: { "answers.school": name }, count }) =>
      typeof name === "string" ? [{ name, count }] : [],
    );
  }, [merges]);
  return (
    <>
      <h2>What applicants have answered</h2>
      <TextField name="text" type="search" label="Find a name" value={text} onChange={setText} />
      <Loaded of={given}>
        {(schools) => {
          const found = schools.filter(({ name }) => findsTitle(searchedWords(text), name));
          return (
            <>
              <Table
                label="Schools"
                rows={found.slice(0, MAX_LISTED)}
                keyOf={({ name }) => name}
                empty={text ? "No school has that name" : "Nobody has named a school yet"}
                columns={[
                  { header: "School", cell: ({ name }) => name },
                  { header: "People", numeric: true, cell: ({ count }) => formatNumber(count) },
                  {
                    header: <span class="visually-hidden">Actions</span>,
                    numeric: true,
                    cell: ({ name }) => (
                      <Button small label={`Merge ${name}`} onClick={() => onPick(name)}>
                        Merge
                      </Button>
                    ),
                  },
                ]}
              />
              {found.length > MAX_LISTED && (
                <p class="muted">
                  Search to see the other {formatNumber(found.length - MAX_LISTED)}.
                </p>
              )}
            </>
          );
        }}
      </Loaded>
    </>
  );
}

export default function Schools(): VNode {
  const { at, may } = useEvent();
  const [from, setFrom] = useState("");
  const [into, setInto] = useState("");
  const [merges, setMerges] = useState(0);

  async function merge(): Promise<void> {
    const request = { ...at, body: { from, into } };
    const found = await api.mergeEventSchools({ ...request, query: { dryRun: true } });
    const filters = found.savedFilters.map((name) => `“${inWords(name)}”`);
    const isSure = await confirm({
      title: `Rewrite ${counted(found.answers, "answer")}?`,
      detail: (
        <div class="stack">
          <p>
            “{from}” becomes “{found.into}”, now and in later answers. This cannot be undone.
          </p>
          {filters.length > 0 && (
            <p>
              Saved filters that pick out “{from}” will pick out everyone at “{found.into}”:{" "}
              {listInWords(filters)}.
            </p>
          )}
        </div>
      ),
      action: "Merge",
    });
    if (!isSure) return;
    toast(`Rewrote ${counted((await api.mergeEventSchools(request)).answers, "answer")}.`);
    setFrom("");
    setMerges(merges + 1);
  }

  function pick(name: string): void {
    setFrom(name);
    document.querySelector<HTMLElement>("[name=into]")?.focus();
  }

  return (
    <>
      <PageHeader title="Schools">One school arrives under many names. Make them one.</PageHeader>
      <div class="panels">
        <Upload />
        <Card title="Merge two names">
          <Form submit="Merge" onSubmit={merge}>
            <TextField name="from" label="Stray name" value={from} onChange={setFrom} />
            <TextField name="into" label="Name to keep" value={into} onChange={setInto} />
          </Form>
        </Card>
      </div>
      {may("registrations:read") && <Given merges={merges} onPick={pick} />}
    </>
  );
}
