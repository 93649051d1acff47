import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Badge } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Table } from "../../ui/table.tsx";
import { shortNameOf } from "../shared/field-labels.ts";
import { MailHeader } from "./mail-header.tsx";

const SOURCES = { event: "This event's", deployment: "Shared", builtIn: "Built in" };

/** The event's own templates come first, and those that an organiser cannot change last. */
function placeOf({ source, carriesLink }: Schemas.MailTemplate): number {
  return source === "event" ? 0 : 1 + Number(carriesLink);
}

export default function Templates(): VNode {
  const { at, pathTo } = useEvent();
  const { route } = useLocation();
  const templates = useLoad(() => api.listEventMailTemplates(at), []);
  const [isNaming, setIsNaming] = useState(false);
  const editorOf = (name: string): string => pathTo(`/manage/mail/templates/${name}`);
  return (
    <>
      <MailHeader
        current="/templates"
        actions={
          <Button small onClick={() => setIsNaming(true)}>
            New template
          </Button>
        }
      />
      <Loaded of={templates}>
        {({ items }) => (
          <Table
            label="Templates"
            rows={items.toSorted((a, b) => placeOf(a) - placeOf(b))}
            keyOf={({ name }) => name}
            empty="No templates"
            columns={[
              {
                header: "Template",
                cell: ({ name }) => <a href={editorOf(name)}>{inWords(name)}</a>,
              },
              { header: "Subject", cell: ({ content }) => content.subject },
              {
                header: "Wording",
                cell: ({ source }) => (
                  <Badge tone={source === "event" ? "accent" : "neutral"}>{SOURCES[source]}</Badge>
                ),
              },
            ]}
          />
        )}
      </Loaded>
      {isNaming && (
        <Dialog title="New template" onClose={() => setIsNaming(false)}>
          <Form
            submit="Write it"
            onSubmit={async ({ text }) => route(editorOf(shortNameOf(text("name"))))}
          >
            <TextField name="name" label="Name" help="Only staff see it." />
          </Form>
        </Dialog>
      )}
    </>
  );
}
