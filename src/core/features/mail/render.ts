import { htmlLiquid, plainLiquid, renderEach, type Tags } from "./liquid.ts";
import { MERGE_TAGS, markedTags } from "./merge-tags.ts";
import type { Template } from "./templates.ts";

export interface Rendered {
  subject: string;
  text: string;
  html: string;
  /** Every tag that has a value, for a template that the provider keeps. */
  tags: Record<string, string>;
}

const PAGE = `<!doctype html>
<html lang="en"><body style="margin:0;padding:24px;background:#f4f4f5;color:#18181b;font:16px/1.5 system-ui,sans-serif">
<div style="max-width:560px;margin:auto;padding:16px 32px;background:#fff;border-radius:12px">`;
const BUTTON = `<p><a href="{{ url }}" style="display:inline-block;padding:10px 20px;border-radius:8px;background:#18181b;color:#fff;text-decoration:none">{{ button }}</a></p>`;
const FOOTER = `<p style="text-align:center;font-size:13px"><a href="{{ unsubscribeUrl }}" style="color:#52525b">Unsubscribe</a></p>`;

function laidOut(prose: string, button: string | undefined, url: string | undefined): string {
  const paragraphs = htmlLiquid
    .render("{{ prose }}", { prose })
    .split(/\n{2,}/)
    .map((paragraph) => `<p style="white-space:pre-line">${paragraph}</p>`);
  const action = button ? [htmlLiquid.render(BUTTON, { button, url })] : [];
  return [PAGE, ...paragraphs, ...action, "</div></body></html>"].join("\n");
}

/** Bulk mail gets an unsubscribe link even if its template has none. */
function withUnsubscribeLink(mail: Rendered, unsubscribeUrl: string | undefined): Rendered {
  if (!unsubscribeUrl) return mail;
  const { text, html } = mail;
  const footer = htmlLiquid.render(FOOTER, { unsubscribeUrl });
  return {
    ...mail,
    text: text.includes(unsubscribeUrl) ? text : `${text}\nUnsubscribe: ${unsubscribeUrl}\n`,
    html: html.includes(unsubscribeUrl) ? html : html.replace(/<\/body>|$/i, (end) => footer + end),
  };
}

/** `given` are the sender's tags. They win over `standard`, and over the template's own. */
export function renderMail(template: Template, standard: Tags, given: Tags = {}): Rendered {
  const base = { ...standard, ...given };
  const { unsubscribeUrl } = standard;
  const tags: Tags = {
    ...standard,
    ...renderEach(template.tags ?? {}, base),
    ...given,
    unsubscribeUrl,
  };
  const { subject, body, html, button } = template;
  const prose = plainLiquid.render(body, tags);
  const url = /^https?:\/\//i.test(tags.link ?? "")
    ? tags.link
    : (standard.eventUrl ?? standard.siteUrl);
  const filled = Object.entries(tags).filter(
    (tag): tag is [string, string] => tag[1] !== undefined,
  );
  const mail = {
    // A line break in a subject could start a header of the applicant's choosing.
    subject: plainLiquid
      .render(subject, tags)
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim(),
    text: button ? `${prose}\n\n${button}: ${url}\n` : `${prose}\n`,
    html: html ? htmlLiquid.render(html, tags) : laidOut(prose, button, url),
    tags: Object.fromEntries(filled),
  };
  return withUnsubscribeLink(mail, unsubscribeUrl);
}

/** The tags that the template reads and that only a sender can fill. */
export function customTagsOf({ subject, body, html = "", tags = {} }: Template): string[] {
  const read = [subject, body, html, ...Object.values(tags)].flatMap(plainLiquid.tagsIn);
  return [...new Set(read)].filter(
    (name) => !Object.hasOwn(MERGE_TAGS, name) && !Object.hasOwn(tags, name),
  );
}

/** The mail with a mark in the place of every tag. It holds no real link. */
export function renderMarked(template: Template, siteUrl: string, given: Tags = {}): Rendered {
  const { unsubscribeUrl: _, ...standard } = MERGE_TAGS;
  const names = [...Object.keys({ ...standard, ...template.tags }), ...customTagsOf(template)];
  return renderMail(template, { siteUrl }, { ...markedTags(names), siteUrl, ...given });
}
