import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Schemas } from "../../data/api.ts";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/display.tsx";
import { AnswerList } from "../../ui/questions/answer-list.tsx";
import { withChanges } from "../../ui/questions/model.ts";
import { isContinuedBy, isSameAnswer } from "./edits.ts";
import { useEditStore } from "./use-autosave.ts";

interface Props {
  form: Schemas.Form;
  registration: Schemas.Registration | undefined;
}

/** What was typed on this device into a draft that has since been submitted elsewhere, or closed. */
export function Unsent({ form, registration }: Props): VNode | null {
  const store = useEditStore(form);
  const [edits, setEdits] = useState(() => store.load());
  const unsent = edits.filter((edit) => {
    const stored = registration?.answers[edit.key] ?? null;
    const isAsked = form.questions.some(({ key }) => key === edit.key);
    const isHeld = isSameAnswer(edit.value, stored) || isContinuedBy(edit, stored);
    return isAsked && edit.value !== null && !isHeld;
  });
  if (unsent.length === 0) return null;

  function discard(): void {
    store.keep([]);
    setEdits([]);
  }
  const newest = Object.fromEntries(unsent.toReversed().map(({ key, value }) => [key, value]));
  const action = (
    <Button small onClick={discard}>
      Discard
    </Button>
  );
  return (
    <Card title="Typed here, but not in your application" actions={action}>
      <p class="muted">This is on this device only. If it should be in, ask the organisers.</p>
      <AnswerList questions={form.questions} answers={withChanges({}, newest)} />
    </Card>
  );
}
