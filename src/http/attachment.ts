/** Has a browser save the body under this name, which may be any user's text (RFC 6266). */
export function attachmentHeader(name: string): { "Content-Disposition": string } {
  const plain = name.replace(/[^\w .()-]/gu, "_");
  const exact = encodeURIComponent(name.toWellFormed()).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const extended = plain === name ? "" : `; filename*=UTF-8''${exact}`;
  return { "Content-Disposition": `attachment; filename="${plain}"${extended}` };
}

interface Attachment {
  name: string;
  mediaType: string;
  body: string | ReadableStream<Uint8Array>;
}

/** A reply that a browser saves and never runs, whatever the file holds or is called. */
export function attachment({ name, mediaType, body }: Attachment): Response {
  return new Response(body, {
    headers: {
      "Content-Type": mediaType,
      "Content-Security-Policy": "default-src 'none'; sandbox",
      ...attachmentHeader(name),
    },
  });
}
