import type { Schemas } from "../../data/api.ts";
import { inWords } from "../../data/format.ts";

/** What each card of a registration's page is given. */
export interface RecordProps {
  registration: Schemas.FoundRegistration;
  /** Sponsors are not told which form it is. */
  form: Schemas.Form | undefined;
  forms: readonly Schemas.Form[];
  reload(): Promise<void>;
}

/** The form's questions, plus a placeholder for each readable answer that has no question. */
export function questionsOf({ registration, form, forms }: RecordProps): Schemas.Question[] {
  const asked = form?.questions ?? [];
  const known = forms.flatMap(({ questions }) => questions);
  const others = Object.keys(registration.answers)
    .filter((key) => !asked.some((question) => question.key === key))
    .map(
      (key): Schemas.Question =>
        known.find((question) => question.key === key) ?? {
          key,
          label: inWords(key),
          type: "text",
        },
    );
  return [...asked, ...others];
}
