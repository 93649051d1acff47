import { Liquid } from "liquidjs";
import type { Template } from "./templates.ts";

export type Tags = Readonly<Record<string, string | undefined>>;

export interface Rendered {
  subject: string;
  text: string;
  html: string;
}

const plain = new Liquid({ ownPropertyOnly: true, cache: true });
const escaping = new Liquid({ ownPropertyOnly: true, cache: true, outputEscape: "escape" });

const layout = escaping.parse(`<!doctype html>
<html lang="en"><body style="margin:0;padding:24px;background:#f4f4f5;color:#18181b;font:16px/1.5 system-ui,sans-serif">
<div style="max-width:560px;margin:auto;padding:16px 32px;background:#fff;border-radius:12px">
{%- for paragraph in paragraphs %}
<p style="white-space:pre-line">{{ paragraph }}</p>
{%- endfor %}
{%- if button %}
<p><a href="{{ url }}" style="display:inline-block;padding:10px 20px;border-radius:8px;background:#18181b;color:#fff;text-decoration:none">{{ button }}</a></p>
{%- endif %}
</div></body></html>`);

export function renderMail({ subject, body, button }: Template, tags: Tags): Rendered {
  const prose: string = plain.parseAndRenderSync(body, tags);
  const url = tags.link ?? tags.siteUrl;
  return {
    // A line break in a subject could start a header of the applicant's choosing.
    subject: plain.parseAndRenderSync(subject, tags).replace(/\s+/g, " ").trim(),
    text: button ? `${prose}\n\n${button}: ${url}\n` : `${prose}\n`,
    html: escaping.renderSync(layout, { paragraphs: prose.split(/\n{2,}/), button, url }),
  };
}
