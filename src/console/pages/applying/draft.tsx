import type { ComponentChildren, VNode } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { isAsked } from "../../../shared/conditions.ts";
import { isOffline, isRefusal, isUnreachable, messageOf, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { askWhatToKeep } from "../../ui/conflicts.tsx";
import { Notice, type Tone } from "../../ui/display.tsx";
import { FieldErrors, Form } from "../../ui/form.tsx";
import { answerWording } from "../../ui/questions/answer-wording.ts";
import { type AnswerChanges, isRequired } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { toast } from "../../ui/toast.tsx";
import { DOCUMENTS, Documents } from "../files/documents.tsx";
import { ownQuestions } from "../shared/own-status.ts";
import type { Autosave } from "./autosave.ts";
import { hasFormChanged } from "./form-change.ts";
import { useAutosave } from "./use-autosave.ts";

function saveState(autosave: Autosave): [Tone, string] {
  const { failure, refusals, ready, conflicts, saved } = autosave;
  if (failure && ready.length > 0) {
    const cause = isOffline(failure) ? "No connection." : messageOf(failure);
    return ["bad", `Not saved yet. ${cause} Your answers are kept on this device.`];
  }
  if (ready.length > 0) return ["neutral", "Saving…"];
  if (conflicts.length > 0) {
    return [
      "warning",
      `Saved, except ${counted(conflicts.length, "answer")} that changed elsewhere too`,
    ];
  }
  if (refusals.size > 0)
    return ["warning", `Saved, except ${counted(refusals.size, "marked answer")}`];
  return saved ? ["good", "Draft saved"] : ["neutral", "Your answers are saved as you type"];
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
  reload(): Promise<void>;
}

export function Draft({ form, registration, reload }: Props): VNode {
  const { at, pathTo } = useEvent();
  const { route } = useLocation();
  const autosave = useAutosave(form, registration);
  const { saved, answers, conflicts, isOver, refusals } = autosave;
  const [mended, setMended] = useState<AnswerChanges>({});
  const isSubmitting = useRef(false);
  const files = saved?.files ?? {};
  const questions = ownQuestions(form, "application", saved?.minor);

  function change(changes: AnswerChanges): void {
    setMended((before) => ({ ...before, ...changes }));
    autosave.change(changes);
  }

  async function settle(): Promise<void> {
    const shown = autosave.conflicts;
    const chosen = await askWhatToKeep(shown, answerWording(questions));
    if (chosen) autosave.choose(shown, chosen as AnswerChanges);
  }

  /** Shows the form as it is by now, so that nobody agrees to words that they have not seen. */
  async function followForm(): Promise<boolean> {
    if (!(await hasFormChanged(at, form))) return false;
    toast("The organisers have changed the form. Your answers are kept. Look it over.");
    await reload();
    return true;
  }

  useEffect(() => {
    const onReturn = (): void => void (document.hidden || followForm());
    document.addEventListener("visibilitychange", onReturn);
    return () => document.removeEventListener("visibilitychange", onReturn);
  }, []);
  useEffect(() => void (conflicts.length > 0 && settle()), [conflicts.length > 0]);
  useEffect(() => void (refusals.size > 0 && followForm()), [refusals.size]);
  useEffect(() => void (isOver && !isSubmitting.current && reload()), [isOver]);

  function hasGaps(): boolean {
    const needed = questions.filter(
      (each) => isRequired(each) && isAsked(each, questions, answers),
    );
    const lacks = (document: (typeof DOCUMENTS)[number]): boolean =>
      form.files?.[document] === "required" && !autosave.saved?.files[document];
    return needed.some(({ key }) => answers[key] === undefined) || DOCUMENTS.some(lacks);
  }

  async function send(): Promise<void> {
    const { arrivals } = autosave;
    if (!(await autosave.uploadsArrive())) {
      throw new Error("Your file did not upload, so nothing was submitted.");
    }
    // An incomplete form will be refused, so submit it without asking, to mark what is missing.
    if (form.lockOnSubmit && !hasGaps() && conflicts.length === 0) {
      const detail = "After this, most of your answers can no longer be changed.";
      if (!(await confirm({ title: "Submit your application?", detail, action: "Submit" }))) return;
    }
    if (await followForm()) return;
    const consents = questions
      .filter((each) => each.type === "consent" && isAsked(each, questions, autosave.answers))
      .map(({ key }) => [key, autosave.answers[key] === true]);
    if (await autosave.submit(arrivals, Object.fromEntries(consents))) return route(pathTo(""));
    if (autosave.isOver) return reload();
    throw new Error(
      "Your application was also changed in another tab or on another device, so nothing was submitted. Look it over, then submit it.",
    );
  }

  async function submit(): Promise<void> {
    setMended({});
    isSubmitting.current = true;
    try {
      await send();
    } catch (error) {
      if (isRefusal(error, "invalid_input")) await followForm();
      // The application may be in, although no reply came.
      if (isUnreachable(error)) void autosave.refresh();
      throw error;
    } finally {
      isSubmitting.current = false;
    }
  }

  const [tone, state] = saveState(autosave);
  return (
    <>
      <p class={`save-state tone-${tone}`} role="status">
        {state}
      </p>
      <Form submit="Submit application" losesNothing onSubmit={submit}>
        <CurrentErrors autosave={autosave} mended={mended}>
          <Questions cards questions={questions} answers={answers} onChange={change} />
          <Documents form={form} files={files} run={(work) => autosave.changeFiles(work)} />
          {conflicts.length > 0 && (
            <Notice tone="warning">
              <div class="heading">
                <p class="grows">
                  Some answers were changed both here and elsewhere. Both are kept.
                </p>
                <Button small onClick={settle}>
                  Choose what to keep
                </Button>
              </div>
            </Notice>
          )}
        </CurrentErrors>
      </Form>
    </>
  );
}
