// The people whom an import or an undo is about, as the preview shows them.
import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatInstant, formatNumber, inWords } from "../../data/format.ts";
import { Card, Facts, Notice } from "../../ui/display.tsx";
import { Table } from "../../ui/table.tsx";
import { labelOf, valueInWords } from "../shared/field-labels.ts";

type Questions = readonly Schemas.Question[];

type Sample = NonNullable<Schemas.ImportReport["preview"]>["people"][number];

export function Samples({
  people,
  questions,
}: {
  people: Sample[];
  questions: Questions;
}): VNode | null {
  const { timeZone } = useEvent().event;
  if (people.length === 0) return null;
  const factsOf = ({ status, submittedAt, answers }: Sample): [string, string][] => [
    ["Status", status === "confirmed" ? "Confirmed, if a seat is free" : inWords(status)],
    ...(submittedAt
      ? [["Submitted at", formatInstant(submittedAt, timeZone)] as [string, string]]
      : []),
    ...Object.entries(answers).map(([key, answer]): [string, string] => [
      labelOf(`answers.${key}`, questions),
      valueInWords(answer, `answers.${key}`, { questions }),
    ]),
  ];
  return (
    <Card title="As they will be stored">
      {people.map((person, index) => (
        <details key={person.line} class="disclosure" open={index < 2}>
          <summary>
            Line {person.line}: {person.email}
          </summary>
          <Facts items={factsOf(person)} />
        </details>
      ))}
    </Card>
  );
}

export function Changes({
  of,
  questions,
}: {
  of: Schemas.ImportChanges;
  questions: Questions;
}): VNode | null {
  const { timeZone } = useEvent().event;
  if (of.people.length === 0) return null;
  const inText = (value: unknown, field: string): string =>
    field === "status"
      ? inWords(String(value))
      : valueInWords(value, field, { timeZone, questions });
  return (
    <>
      <Table
        label="Changes by question"
        rows={of.fields}
        keyOf={({ field }) => field}
        empty=""
        columns={[
          { header: "What changes", cell: ({ field }) => labelOf(field, questions) },
          { header: "People", numeric: true, cell: ({ people }) => formatNumber(people) },
        ]}
      />
      <details class="disclosure" open={of.people.length === 1}>
        <summary>Before and after, for {counted(of.people.length, "person", "people")}</summary>
        <div class="stack">
          {of.people.map(({ registrationId, email, fields }) => (
            <div key={registrationId} class="stack tight">
              <strong>{email}</strong>
              <Facts
                items={fields.map(({ field, from, to }) => [
                  labelOf(field, questions),
                  `${inText(from, field)} → ${inText(to, field)}`,
                ])}
              />
            </div>
          ))}
        </div>
      </details>
    </>
  );
}

const REASONS: Readonly<Record<string, string>> = {
  scanned: "Was scanned",
  inTeam: "Is in a team",
  decided: "Has a decision",
  reviewed: "Was reviewed",
  signedIn: "Has signed in",
  changed: "Has changed since",
  laterImport: "A later import changed them",
};

type TakenBack = Omit<Schemas.ImportUndo, "dryRun" | "changes">;

export function Removals({ of, done }: { of: TakenBack; done?: boolean }): VNode {
  const { pathTo } = useEvent();
  const { removed, removedPeople, seatsFreed, kept, keptPeople } = of;
  const named = removedPeople.slice(0, 5).map(({ email }) => email);
  return (
    <>
      {removed > 0 && (
        <Notice tone="warning">
          {done ? "Deleted" : "Deletes"} {counted(removed, "registration")} that the import had made
          {named.length > 0 &&
            `: ${named.join(", ")}${removed > named.length ? " and others" : ""}`}
          .{seatsFreed > 0 && ` ${formatNumber(seatsFreed)} of them had been given a place.`} You
          can restore any of them among the deleted registrations.
        </Notice>
      )}
      {kept > 0 && (
        <details class="disclosure" open={kept <= 10}>
          <summary>
            {counted(kept, "registration stays", "registrations stay")}, being in use
          </summary>
          <p class="muted">They keep the answers that the file gave them.</p>
          <Table
            label="Registrations that stay"
            rows={keptPeople}
            keyOf={({ registrationId }) => registrationId}
            empty="Your role does not let you see who they are."
            columns={[
              {
                header: "Person",
                cell: ({ registrationId, email }) => (
                  <a
                    href={pathTo(`/manage/registrations/${registrationId}`)}
                    target="_blank"
                    rel="noopener"
                  >
                    {email}
                  </a>
                ),
              },
              { header: "Why", cell: ({ reason }) => REASONS[reason] ?? inWords(reason) },
            ]}
          />
        </details>
      )}
    </>
  );
}
