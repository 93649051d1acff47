// Outside sources mark their text up. What comes out here is text, and must be shown as text.

const ENTITIES: Readonly<Record<string, string>> = {
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&#39;": "'",
  "&nbsp;": " ",
};

const unescaped = (text: string): string =>
  text.replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity);

const link = (target: string, label?: string): string =>
  !label || label === target ? target : `${label} (${target})`;

/** For the few tags that Google Calendar's editor writes. */
export function textOfHtml(html: string): string {
  const text = html
    .replace(/<a\s[^<>]*?href="([^"<>]*)"[^<>]*>([^<]*)<\/a>/gi, (_, href, label) =>
      link(href, label),
    )
    .replace(/<br\s*\/?>|<\/(p|div|li)>/gi, "\n")
    .replace(/<\/?[a-z][a-z0-9-]*(\s[^<>]*)?\/?>/gi, "");
  return unescaped(text).trim();
}

/** Slack writes links, channels and mentions as `<target|label>`. */
export function textOfSlackMarkup(markup: string): string {
  const text = markup.replace(
    /<([@#!]?)([^<>|]*)(?:\|([^<>]*))?>/g,
    (_, sign: string, target: string, label?: string) => {
      if (!sign) return link(target, label);
      return (sign === "#" ? "#" : "@") + (label || target).replace(/^@/, "");
    },
  );
  return unescaped(text);
}
