import type { Input, Schemas } from "../../data/api.ts";
import { saveChanges } from "../../ui/save-changes.ts";

type Project = Schemas.Project;

export type ProjectChanges = NonNullable<Input<"updateProject">["body"]>;

const LABELS: Readonly<Record<string, string>> = {
  title: "Title",
  description: "Description",
  url: "Link to the code or demo",
  videoUrl: "Link to a video",
  tracks: "Prize tracks",
  tableNumber: "Table",
};

interface Saving {
  seen: Project;
  typed: ProjectChanges;
  read(): Promise<Project>;
  write(body: ProjectChanges): Promise<Project>;
}

export function saveProject({ seen, typed, read, write }: Saving): Promise<Project> {
  // The order of tracks means nothing, so it must not count as a change.
  const sorted = <Fields extends ProjectChanges>(fields: Fields): Fields => ({
    ...fields,
    tracks: fields.tracks?.toSorted(),
  });
  return saveChanges<Project, ProjectChanges>({
    seen,
    typed: sorted(typed),
    fieldsOf: sorted,
    read,
    write: (changes, { version }) => write({ ...changes, version }),
    labelOf: (key) => LABELS[key] ?? key,
    isProse: (key) => key === "description",
  });
}
