import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useEvent } from "../../data/event.tsx";
import { Card, PageHeader } from "../../ui/display.tsx";
import { SavedFilterSelect } from "../search/saved-filters.tsx";
import { Downloads } from "./downloads.tsx";

export default function Export(): VNode {
  const { may } = useEvent();
  const [savedFilter, setSavedFilter] = useState("");
  return (
    <>
      <PageHeader title="Export">Every download is recorded in the audit trail.</PageHeader>
      <Card>
        {may("registrations:read") && (
          <SavedFilterSelect
            label="Whom to include"
            value={savedFilter}
            onChange={setSavedFilter}
          />
        )}
        <Downloads selection={{ savedFilter: savedFilter || undefined }} />
      </Card>
    </>
  );
}
