import type { Schemas } from "../../data/api.ts";

/** The parts of a template that the editor shows, by their labels. */
export const PART_LABELS = {
  subject: "Subject",
  body: "Message",
  button: "Button",
  html: "HTML",
  providerTemplate: "Template id at SparkPost or Mailtrain",
} as const;

export type Parts = Record<keyof typeof PART_LABELS, string>;

export function partLabel(key: string): string {
  return PART_LABELS[key as keyof Parts] ?? "Template";
}

export function partsOf(content: Schemas.MailTemplateContent): Parts {
  const { subject, body, button = "", html = "", providerTemplate = "" } = content;
  return { subject, body, button, html, providerTemplate };
}

/** What the editor does not show, such as further tags, stays as it is in `base`. */
export function withParts(
  base: Schemas.MailTemplateContent,
  changes: Partial<Parts>,
): Schemas.MailTemplateContent {
  const { subject, body, button, html, providerTemplate } = { ...partsOf(base), ...changes };
  return {
    ...base,
    subject,
    body,
    button: button || undefined,
    html: html || undefined,
    providerTemplate: providerTemplate || undefined,
  };
}
