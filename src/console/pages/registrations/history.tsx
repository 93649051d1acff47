import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatInstant, inWords } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Card } from "../../ui/display.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { labelOf, valueInWords } from "../shared/field-labels.ts";
import { questionsOf, type RecordProps } from "./record.ts";

const ACTORS = {
  applicant: "the applicant",
  staff: "staff",
  guardian: "their guardian",
  system: "Hackdesk",
};

const MAX_SHOWN_UNFOLDED = 3;

interface VersionProps {
  version: Schemas.RegistrationVersion;
  questions: readonly Schemas.Question[];
}

function Version({ version: { action, at, by, actor, changes }, questions }: VersionProps): VNode {
  const { timeZone } = useEvent().event;
  const lines = changes.map(({ field, from, to }) => (
    <p key={field} class="fine">
      <span class="muted">{labelOf(field, questions)}: </span>
      {from !== null &&
        from !== undefined &&
        `${valueInWords(from, field, { timeZone, questions })} → `}
      {valueInWords(to, field, { timeZone, questions })}
    </p>
  ));
  return (
    <li>
      <div class="heading">
        <span>
          <b>{inWords(action)}</b> by {(by === "staff" && actor?.email) || ACTORS[by]}
        </span>
        <span class="muted fine">{formatInstant(at, timeZone)}</span>
      </div>
      {lines.length <= MAX_SHOWN_UNFOLDED ? (
        lines
      ) : (
        <details class="disclosure fine">
          <summary>{counted(lines.length, "change")}</summary>
          {lines}
        </details>
      )}
    </li>
  );
}

export function History(props: RecordProps): VNode {
  const { at } = useEvent();
  const { registration } = props;
  const versions = usePaged(
    (cursor) =>
      api.getRegistrationHistory({ ...at, registration: registration.id, query: { cursor } }),
    [registration],
  );
  const questions = questionsOf(props);
  return (
    <Card title="History">
      <Loaded of={versions}>
        {({ items }) => (
          <ol class="ruled">
            {items.map((version) => (
              <Version key={version.version} version={version} questions={questions} />
            ))}
          </ol>
        )}
      </Loaded>
      <ShowMore of={versions} />
    </Card>
  );
}
