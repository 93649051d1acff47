import type { ComponentChildren, VNode } from "preact";
import { withLabels } from "../../../shared/choices.ts";
import type { DoorPlan } from "../../data/door-store.ts";
import { useEvent } from "../../data/event.tsx";
import { formatInstant, inWords } from "../../data/format.ts";
import { Facts, type Tone } from "../../ui/display.tsx";
import { answerText } from "../../ui/questions/model.ts";
import { type Attendee, nameOf } from "./roster.ts";
import type { Outcome } from "./scan.ts";

const WARNINGS: Readonly<Record<Attendee["warnings"][number], string>> = {
  minorWithoutConsent: "Under age, and their guardian has not consented. Fetch an organiser.",
  banned: "Their account is banned. Fetch an organiser.",
};

function headlineOf({ verdict, attempt, attendee }: Outcome): [Tone, sign: string, words: string] {
  if (verdict === "refused") return ["bad", "✕", attempt.onlyLook ? "Not found" : "Do not admit"];
  if (verdict === "failed") return ["warning", "?", "Not checked. Scan again"];
  if (verdict === "repeat") return ["warning", "!", "Already checked in"];
  if (verdict === "shown") return ["accent", "i", inWords(attendee?.status ?? "")];
  const needsCare = !attendee || attendee.warnings.length > 0;
  const words = attempt.checkpoint ? `OK for ${attempt.checkpoint.name}` : "Checked in";
  return needsCare ? ["warning", "!", words] : ["good", "✓", words];
}

interface Props {
  outcome: Outcome;
  plan: DoorPlan | undefined;
  children: ComponentChildren;
}

/** Large enough to read at arm's length, and told apart by more than its colour. */
export function Result({ outcome, plan, children }: Props): VNode {
  const { timeZone } = useEvent().event;
  const { attendee, attempt, verdict, reason } = outcome;
  const [tone, sign, words] = headlineOf(outcome);
  const {
    firstName: _,
    lastName: __,
    ...answers
  } = withLabels(plan?.reworded ?? [], attendee?.answers ?? {});
  const facts = Object.entries(answers).map(([key, answer]): [string, string] => [
    plan?.labels[key] ?? inWords(key),
    answerText({ type: "text" }, answer),
  ]);
  const times = attempt.checkpoint && attendee?.scanCounts[attempt.checkpoint.key];
  if (times) facts.push(["Times scanned here", String(times)]);
  if (attendee?.checkedInAt && verdict !== "passed") {
    facts.push(["First came in", formatInstant(attendee.checkedInAt, timeZone)]);
  }
  if (attendee?.codes.length) facts.push(["Linked codes", attendee.codes.join(", ")]);

  return (
    <section class={`scan-result tone-${tone}`}>
      <h2>
        <span aria-hidden="true">{sign}</span>
        {words}
      </h2>
      <div class="stack">
        {attendee && (
          <div>
            <p class="scan-name">{nameOf(attendee)}</p>
            <p class="muted">
              {inWords(attendee.kind)} · {attendee.email}
            </p>
          </div>
        )}
        {reason && <p class="scan-reason">{reason}</p>}
        {attendee?.warnings.map((warning) => (
          <p key={warning} class="notice scan-reason tone-bad">
            {WARNINGS[warning]}
          </p>
        ))}
        {attendee?.notes.map((note) => (
          <p key={note} class="notice scan-reason tone-warning">
            {note}
          </p>
        ))}
        {facts.length > 0 && <Facts items={facts} />}
        {outcome.isOffline && <p class="muted">Decided from the roster on this device.</p>}
        <div class="row">{children}</div>
      </div>
    </section>
  );
}
