import type { ComponentChildren, VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { isAsked } from "../../../shared/conditions.ts";
import { api, isOffline, messageOf, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { useMe } from "../../shell/session.tsx";
import { confirm } from "../../ui/confirm.tsx";
import type { Tone } from "../../ui/display.tsx";
import { FieldErrors, Form } from "../../ui/form.tsx";
import { type AnswerChanges, isRequired, withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { DOCUMENTS, Documents } from "../files/documents.tsx";
import { ownQuestions } from "../shared/own-status.ts";
import type { Autosave } from "./autosave.ts";
import { useAutosave } from "./use-autosave.ts";

function saveState({ failure, refusals, unsaved }: Autosave, exists: boolean): [Tone, string] {
  if (failure) {
    const cause = isOffline(failure) ? "No connection." : messageOf(failure);
    return ["bad", `Not saved yet. ${cause} Your answers are kept on this device.`];
  }
  if (Object.keys(unsaved).length > refusals.size) return ["neutral", "Saving…"];
  if (refusals.size > 0)
    return ["warning", `Saved, except ${counted(refusals.size, "marked answer")}`];
  return exists ? ["good", "Draft saved"] : ["neutral", "Your answers are saved as you type"];
}

interface ErrorsProps {
  autosave: Autosave;
  /** Answers changed since the last try at submitting. Their errors no longer apply. */
  mended: AnswerChanges;
  children: ComponentChildren;
}

function CurrentErrors({ autosave, mended, children }: ErrorsProps): VNode {
  const errors = new Map(useContext(FieldErrors));
  for (const key of Object.keys(mended)) errors.delete(`answers.${key}`);
  const all = new Map([...errors, ...autosave.refusals]);
  return <FieldErrors.Provider value={all}>{children}</FieldErrors.Provider>;
}

interface Props {
  form: Schemas.Form;
  registration: Schemas.Registration | undefined;
}

export function Draft({ form, registration }: Props): VNode {
  const { event, at, pathTo } = useEvent();
  const me = useMe();
  const { route } = useLocation();
  const [saved, setSaved] = useState(registration);
  const [files, setFiles] = useState(registration?.files ?? {});

  async function save(answers: AnswerChanges): Promise<void> {
    setSaved(await api.saveOwnRegistration({ ...at, body: { form: form.key, answers } }));
  }
  const autosave = useAutosave(`draft.${me.id}.${event.id}.${form.key}`, save);
  // What was typed stays as typed, even where the server stores it tidied.
  const [typed, setTyped] = useState(autosave.unsaved);
  const [mended, setMended] = useState<AnswerChanges>({});
  // The first save fills the draft in from the profile.
  const answers = withChanges(saved?.answers ?? me.profile, typed);
  const questions = ownQuestions(form, "application", saved?.minor);

  function change(changes: AnswerChanges): void {
    setTyped((before) => ({ ...before, ...changes }));
    setMended((before) => ({ ...before, ...changes }));
    autosave.change(changes);
  }

  function hasGaps(): boolean {
    const needed = questions.filter(
      (each) => isRequired(each) && isAsked(each, questions, answers),
    );
    return (
      needed.some(({ key }) => answers[key] === undefined) ||
      DOCUMENTS.some((document) => form.files?.[document] === "required" && !files[document])
    );
  }

  async function submit(): Promise<void> {
    setMended({});
    await autosave.flush();
    // An incomplete form will be refused, so submit it without asking, to mark what is missing.
    if (form.lockOnSubmit && !hasGaps()) {
      const detail = "After this, most of your answers can no longer be changed.";
      if (!(await confirm({ title: "Submit your application?", detail, action: "Submit" }))) return;
    }
    await api.submitOwnRegistration({ ...at, body: { form: form.key, answers: autosave.unsaved } });
    autosave.forget();
    route(pathTo(""));
  }

  const [tone, state] = saveState(autosave, saved !== undefined);
  return (
    <>
      <p class={`save-state tone-${tone}`} role="status">
        {state}
      </p>
      <Form submit="Submit application" losesNothing onSubmit={submit}>
        <CurrentErrors autosave={autosave} mended={mended}>
          <Questions cards questions={questions} answers={answers} onChange={change} />
          <Documents
            form={form}
            files={files}
            onChange={(changed) => setFiles((before) => ({ ...before, ...changed }))}
            prepare={saved ? undefined : () => save({})}
          />
        </CurrentErrors>
      </Form>
    </>
  );
}
