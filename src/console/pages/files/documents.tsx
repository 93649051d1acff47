import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { api, messageOf, pathOf, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatNumber } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card } from "../../ui/display.tsx";
import { DownloadLink } from "../../ui/download-link.tsx";
import { Field, FieldErrors } from "../../ui/form.tsx";
import { useLeaveGuard } from "../../ui/leave-guard.ts";
import { HACKER } from "../shared/own-status.ts";

type Files = Schemas.Registration["files"];

export const DOCUMENTS = ["resume", "waiver"] as const;

const LABELS = { resume: "Resume", waiver: "Signed waiver" };

const MAX_BYTES = 5_000_000;

interface Props {
  form: Schemas.Form;
  files: Files;
  isResumeLocked?: boolean;
  /** Runs an upload or a removal, and shows its outcome. */
  run(work: () => Promise<Files>): Promise<void>;
}

function Document(props: Props & { document: keyof Files }): VNode {
  const { form, document, run } = props;
  const { at } = useEvent();
  const [isSending, setSending] = useState(false);
  const [problem, setProblem] = useState<string>();
  useLeaveGuard(isSending);
  const stored = props.files[document];
  const name = `files.${document}`;
  const formsError = useContext(FieldErrors).get(name);
  const error = problem ?? (stored ? undefined : formsError);
  const isLocked = document === "resume" && props.isResumeLocked;
  const isRequired = form.files?.[document] === "required";
  const which = { ...at, document, query: { kind: form.kind ?? HACKER } };

  async function upload(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    setProblem(undefined);
    setSending(true);
    try {
      if (file.size > MAX_BYTES) throw new Error("This file is larger than 5 MB.");
      const query = { ...which.query, name: file.name };
      await run(async () => ({ [document]: await api.uploadOwnFile({ ...which, query, file }) }));
    } catch (failure) {
      setProblem(messageOf(failure));
    }
    setSending(false);
    input.value = "";
  }

  async function remove(): Promise<void> {
    const detail = `${stored?.name} will be deleted.`;
    if (!(await confirm({ title: `Remove your ${document}?`, detail, action: "Remove" }))) return;
    await run(() => api.deleteOwnFile(which).then(() => ({ [document]: undefined })));
  }

  return (
    <FieldErrors.Provider value={new Map(error ? [[name, error]] : [])}>
      <Field
        name={name}
        label={<span class={isRequired ? "required" : undefined}>{LABELS[document]}</span>}
        help={isLocked ? "It can no longer be changed." : "One PDF of up to 5 MB."}
      >
        {(control) => (
          <div class="stack tight">
            <input
              {...control}
              type="file"
              accept="application/pdf,.pdf"
              disabled={isLocked}
              onChange={(event) => upload(event.currentTarget)}
            />
            <div class="row" aria-live="polite">
              {isSending && "Uploading…"}
              {stored && !isSending && (
                <>
                  <DownloadLink class="truncate" href={pathOf("downloadOwnFile", which)}>
                    {stored.name}
                  </DownloadLink>
                  <span class="muted">{formatNumber(Math.ceil(stored.size / 1000))} KB</span>
                  {!isLocked && (
                    <Button small look="quiet" label={`Remove ${stored.name}`} onClick={remove}>
                      Remove
                    </Button>
                  )}
                </>
              )}
            </div>
          </div>
        )}
      </Field>
    </FieldErrors.Provider>
  );
}

export function Documents(props: Props): VNode | null {
  const taken = DOCUMENTS.filter((document) => props.form.files?.[document] !== "none");
  if (taken.length === 0) return null;
  return (
    <Card title="Documents">
      <div class="questions">
        {taken.map((document) => (
          <Document key={document} {...props} document={document} />
        ))}
      </div>
    </Card>
  );
}
