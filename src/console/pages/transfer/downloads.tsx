import type { ComponentChildren, VNode } from "preact";
import { pathOf } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { DownloadLink } from "../../ui/download-link.tsx";
import type { Selection } from "../search/view.ts";

const AUDIENCES = [
  ["staff", "Staff file", "Every answer and status. Keep it within the team."],
  [
    "sponsor",
    "Sponsor file",
    "Only those who agreed, and only the answers that sponsors may read.",
  ],
  [
    "mlh",
    "MLH file",
    "Only those who agreed to share with MLH, with the columns that it asks for.",
  ],
] as const;

const FORMATS = [
  ["csv", "CSV"],
  ["jsonl", "JSON lines"],
] as const;

function Download(props: { title: string; about: string; children: ComponentChildren }): VNode {
  return (
    <li class="heading">
      <div>
        <b>{props.title}</b>
        <p class="muted fine">{props.about}</p>
      </div>
      <div class="row">{props.children}</div>
    </li>
  );
}

export function Downloads({ selection }: { selection: Selection }): VNode {
  const { at, may } = useEvent();
  const narrowed = { ...selection, filter: selection.filter && JSON.stringify(selection.filter) };
  const offered = AUDIENCES.filter(([who]) => who === "sponsor" || may("registrations:export"));
  return (
    <ul class="ruled">
      {offered.map(([audience, title, about]) => (
        <Download key={audience} title={title} about={about}>
          {FORMATS.map(([format, name]) => (
            <DownloadLink
              key={format}
              class="button small"
              label={`${title} as ${name}`}
              href={pathOf("exportRegistrations", {
                ...at,
                query: { ...narrowed, audience, format, labels: format === "csv" },
              })}
            >
              {name}
            </DownloadLink>
          ))}
        </Download>
      ))}
      <Download
        title="Resume book"
        about="The resumes of those in the sponsor file, with an index."
      >
        <DownloadLink
          class="button small"
          label="Resume book as ZIP"
          href={pathOf("downloadResumeBook", { ...at, query: narrowed })}
        >
          ZIP
        </DownloadLink>
      </Download>
    </ul>
  );
}
