import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useEffect, useId, useRef, useState } from "preact/hooks";
import { ApiError, messageOf } from "../data/api.ts";
import { type FieldError, faultInWords, faultsInWords } from "../data/messages.ts";
import type { Look } from "./button.tsx";
import { Notice } from "./display.tsx";
import { useLeaveGuard } from "./leave-guard.ts";

/** Messages by the API's name for the field. */
export const FieldErrors = createContext<ReadonlyMap<string, string>>(new Map());

export function fieldErrorsOf(error: unknown): Map<string, string> {
  const errors = error instanceof ApiError ? error.errors : [];
  return new Map(errors.map(({ field, message }) => [field, message]));
}

/** The control for a field: its own, or that of the list or group which holds it. */
function controlFor(field: string, form: HTMLFormElement): string | undefined {
  const parts = field.split(".");
  const names = parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join("."));
  return names.find((name) => form.elements.namedItem(name));
}

/** Puts each fault at its control, and says in words what has no place on the form. */
function placeFaults(error: unknown, form: HTMLFormElement | null): [Map<string, string>, string] {
  if (!(error instanceof ApiError && error.errors.length > 0 && form)) {
    return [fieldErrorsOf(error), messageOf(error)];
  }
  const placed = fieldErrorsOf(error);
  const loose: FieldError[] = [];
  for (const fault of error.errors) {
    const name = controlFor(fault.field, form);
    if (name === undefined) loose.push(fault);
    else if (!placed.has(name)) {
      placed.set(name, faultInWords({ ...fault, field: fault.field.slice(name.length) }));
    }
  }
  if (loose.length === 0) return [placed, "Please check the marked fields."];
  return [placed, error.code === "invalid_input" ? faultsInWords(loose) : messageOf(error)];
}

/** What was typed, by the name of its control. */
export interface Typed {
  text(name: string): string;
  /** Null where the control is empty. */
  number(name: string): number | null;
  checked(name: string): boolean;
  all(name: string): string[];
}

function typedIn(form: HTMLFormElement): Typed {
  const data = new FormData(form);
  const text = (name: string): string => String(data.get(name) ?? "");
  return {
    text,
    number: (name) => (text(name) === "" ? null : Number(text(name))),
    checked: (name) => data.has(name),
    all: (name) => data.getAll(name).map(String),
  };
}

/** Passwords and addresses are quick to type again, so a sign-in form never holds anyone up. */
const WORTH_KEEPING =
  ":is(input, textarea, select):not([type=password], [type=email], [type=search])";

function contentsOf(form: HTMLFormElement): string {
  const controls = [...form.querySelectorAll<HTMLInputElement>(WORTH_KEEPING)];
  return JSON.stringify(controls.map(({ value, checked }) => [value, checked]));
}

interface FormProps {
  submit: string;
  look?: Look;
  /** For a search, or work that is saved as it is typed: leaving the page then asks nothing. */
  losesNothing?: boolean;
  /** Is given the means to ask whether anything typed is unsaved. */
  isUnsaved?: { current(): boolean };
  /** If this throws a refusal, it is shown at the fields it names, or else above the button. */
  onSubmit(typed: Typed, form: HTMLFormElement): Promise<unknown>;
  /** Shown beside the submit button. */
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Form(props: FormProps): VNode {
  const { submit, look = "primary", losesNothing, onSubmit, actions, children } = props;
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();
  const form = useRef<HTMLFormElement>(null);
  const [errors, summary] = placeFaults(error, form.current);

  // Taken at the first touch, since some controls fill in only once their data has loaded.
  const untouched = useRef<string>(undefined);
  function noteContents(): void {
    if (form.current) untouched.current ??= contentsOf(form.current);
  }
  function isUnsaved(): boolean {
    if (losesNothing || !form.current || untouched.current === undefined) return false;
    return untouched.current !== contentsOf(form.current);
  }
  useLeaveGuard(isUnsaved);
  if (props.isUnsaved) props.isUnsaved.current = isUnsaved;

  useEffect(() => {
    if (!error || !form.current) return;
    const folded = form.current.querySelectorAll<HTMLDetailsElement>("details:has(.field-error)");
    for (const part of folded) part.open = true;
    form.current.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [error]);

  async function send(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (busy || !form.current) return;
    setBusy(true);
    setError(undefined);
    // A submission may itself lead to another page.
    const before = untouched.current;
    untouched.current = undefined;
    await onSubmit(typedIn(form.current), form.current).then(
      () => {
        untouched.current = undefined;
        if (form.current?.contains(document.activeElement)) requestAnimationFrame(noteContents);
      },
      (failure: unknown) => {
        untouched.current = before;
        setError(failure);
      },
    );
    setBusy(false);
  }

  return (
    <form
      ref={form}
      class="stack"
      noValidate
      onSubmit={send}
      onFocusIn={noteContents}
      onPointerDown={noteContents}
    >
      <FieldErrors.Provider value={errors}>{children}</FieldErrors.Provider>
      {error !== undefined && <Notice tone="bad">{summary}</Notice>}
      <div class="row">
        <button type="submit" class={`button ${look}`} aria-busy={busy}>
          {submit}
        </button>
        {actions}
      </div>
    </form>
  );
}

/** Spread onto the control, to tie it to its label, help and error. */
export interface Control {
  id: string;
  name: string;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

export interface FieldProps {
  /** The API's name for it, which matches an error to this field. */
  name: string;
  label: ComponentChildren;
  help?: ComponentChildren;
}

export function Field(
  props: FieldProps & { inline?: boolean; children(control: Control): VNode },
): VNode {
  const { name, label, help, inline, children } = props;
  const id = useId();
  const error = useContext(FieldErrors).get(name);
  return (
    <div class={inline ? "field inline" : "field"}>
      <label for={id}>{label}</label>
      {children({
        id,
        name,
        "aria-invalid": error !== undefined,
        "aria-describedby": `${id}-notes`,
      })}
      <div id={`${id}-notes`} class="field-notes">
        {help && <p class="muted">{help}</p>}
        {error && <p class="field-error">{error}</p>}
      </div>
    </div>
  );
}
