import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import { Card, Empty, Notice, PageHeader } from "../../ui/display.tsx";
import { Checkbox, type Option, Select, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { type Answers, type Question, withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { type Attendee, nameOf } from "./roster.ts";

function Newcomer({
  form,
  onAdded,
}: {
  form: Schemas.Form;
  onAdded(added: Attendee): void;
}): VNode {
  const { at } = useEvent();
  const [answers, setAnswers] = useState<Answers>({});
  const [isShort, setShort] = useState(true);
  const isEssential = ({ read, type, save }: Question): boolean =>
    Boolean(read?.includes("door") || type === "consent" || save?.required);
  const questions = form.questions.filter(
    (question) => question.write?.includes("staff") && (!isShort || isEssential(question)),
  );

  async function add({ text, checked }: Typed): Promise<void> {
    const body = {
      email: text("email"),
      form: form.key,
      answers,
      incomplete: isShort,
      checkIn: checked("checkIn"),
      guardianConsented: checked("guardianConsented") || undefined,
    };
    onAdded(
      await (form.kind === "hacker"
        ? api.admitWalkIn({ ...at, body })
        : api.createGuest({ ...at, body: { ...body, kind: form.kind } })),
    );
  }

  return (
    <Form submit="Admit" onSubmit={add}>
      <TextField name="email" label="Email" type="email" autoComplete="off" />
      <Checkbox
        name="incomplete"
        label="Ask only what the door needs"
        value={isShort}
        onChange={setShort}
      />
      <Questions
        questions={questions}
        answers={answers}
        onChange={(changes) => setAnswers((before) => withChanges(before, changes))}
      />
      <Checkbox name="guardianConsented" label="A guardian has consented on paper" />
      <Checkbox name="checkIn" label="Check them in now" value />
    </Form>
  );
}

export default function WalkIns(): VNode {
  const { at } = useEvent();
  const forms = useLoad(() => api.listForms(at), []);
  const [key, setKey] = useState<string>();
  const [added, setAdded] = useState<Attendee>();

  function finish(attendee: Attendee): void {
    setAdded(attendee);
    scrollTo(0, 0);
  }

  return (
    <div class="readable stack">
      <PageHeader title="Walk-ins and guests">
        A hacker needs a free seat, and a guest takes none. To admit someone who has already
        applied, find them in the scanner.
      </PageHeader>
      {added && (
        <Notice tone={added.warnings.length > 0 ? "warning" : "good"}>
          {nameOf(added)} {added.checkedInAt ? "is checked in." : "has a place."}
          {added.warnings.includes("minorWithoutConsent") &&
            " They are under age, and no guardian has consented."}
          {added.warnings.includes("banned") && " Their account is banned."}
        </Notice>
      )}
      <Loaded of={forms}>
        {({ items }) => {
          const form = items.find((one) => one.key === key) ?? items[0];
          if (!form) return <Empty title="This event has no form yet" />;
          const options = items.map((one): Option => [one.key, `${one.name} (${one.kind})`]);
          return (
            <Card>
              <Select
                name="form"
                label="Form"
                options={options}
                value={form.key}
                onChange={setKey}
              />
              <Newcomer key={`${form.key} ${added?.id}`} form={form} onAdded={finish} />
            </Card>
          );
        }}
      </Loaded>
    </div>
  );
}
