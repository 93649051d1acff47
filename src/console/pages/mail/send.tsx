import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { Chips, toggled } from "../../ui/chips.tsx";
import { Card } from "../../ui/display.tsx";
import { type Option, Select, TextArea } from "../../ui/fields.tsx";
import { statusTerms } from "../search/filters.ts";
import { SavedFilterSelect } from "../search/saved-filters.tsx";
import { STATUSES } from "../shared/field-labels.ts";
import { type Audience, Compose } from "./compose.tsx";
import { MailHeader } from "./mail-header.tsx";

const GROUPS: Option[] = [
  ["registrations", "People who are registered"],
  ["interested", "The interest list"],
  ["addresses", "Addresses that I type"],
];

export default function Send(): VNode {
  const { may, pathTo } = useEvent();
  const { route } = useLocation();
  const mayFilter = may("registrations:read");
  const [group, setGroup] = useState(mayFilter ? "registrations" : "addresses");
  const [statuses, setStatuses] = useState<string[]>([]);
  const [savedFilter, setSavedFilter] = useState("");
  const [addresses, setAddresses] = useState("");

  const recipients = addresses.match(/[^\s,;]+/g)?.map((email) => ({ email }));
  const audiences: Record<string, Audience | undefined> = {
    registrations: {
      filter: { and: statusTerms(statuses) },
      savedFilter: savedFilter || undefined,
    },
    interested: { interestList: true },
    addresses: recipients && { recipients },
  };
  return (
    <>
      <MailHeader current="" />
      <Card>
        <Compose
          audience={audiences[group]}
          onSent={(id) => route(pathTo(`/manage/mail/sent/${id}`))}
        >
          <Select
            name="group"
            label="To"
            options={GROUPS.slice(mayFilter ? 0 : 1)}
            value={group}
            onChange={setGroup}
          />
          {group === "registrations" && (
            <>
              <Chips<string>
                label="Only those with this status"
                options={STATUSES.map((status) => [status, inWords(status)])}
                chosen={statuses}
                onPress={(status) => setStatuses(toggled(statuses, status))}
              />
              {statuses.length === 0 && <p class="muted fine">With no status chosen, all count.</p>}
              <SavedFilterSelect
                label="Narrow by a saved filter"
                none="None"
                value={savedFilter}
                onChange={setSavedFilter}
              />
            </>
          )}
          {group === "addresses" && (
            <TextArea
              name="recipients"
              label="Addresses"
              help="One a line, or with commas between."
              value={addresses}
              onChange={setAddresses}
            />
          )}
        </Compose>
      </Card>
    </>
  );
}
