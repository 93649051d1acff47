import { inWords } from "../../data/format.ts";
import type { Wording } from "../../ui/conflicts.tsx";

const LABELS: Readonly<Record<string, string>> = {
  label: "Wording",
  help: "Help text",
  type: "Kind of answer",
  section: "Heading",
  choiceLabels: "Wording of the choices",
  askIf: "When it is asked",
  markIf: "When it is marked",
  save: "Limits that hold for drafts too",
  submit: "Limits on submitting",
  read: "Seen by",
  write: "Changed by",
  max: "Highest mark",
  kind: "Who it is for",
  adultAge: "Age of an adult",
};

/** For the fields of a form, a question and a rubric category. */
export const FIELD_WORDING: Wording = {
  labelOf: (key) => LABELS[key] ?? inWords(key),
  isProse: (key) => key === "help",
};
