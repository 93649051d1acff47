import { Failure } from "../failure.ts";
import type { Project } from "../project.ts";
import type { Api } from "../remote/api.ts";
import { overNetwork, retrying } from "../remote/retry.ts";
import { type Bucket, bodyUnlessMissing, textsOf } from "./bucket.ts";

interface Listed {
  key: string;
  etag: string;
  http_metadata?: object;
  custom_metadata?: object;
}

/** `contentType` travels as the header `content-type`, and so on. */
const headerFor = (field: string): string =>
  field === "cacheExpiry" ? "expires" : field.replace(/[A-Z]/g, "-$&").toLowerCase();

function pathOf(key: string): string {
  const parts = key.split("/");
  // An address would resolve these, and so reach another part of the account.
  if (parts.some((part) => part === "." || part === "..")) {
    throw new Failure(
      `Cloudflare's API cannot name the file ${key}, and Hackdesk makes no such key.`,
    );
  }
  return parts.map(encodeURIComponent).join("/");
}

export function remoteBucket(api: Api, { config }: Project): Bucket {
  const [{ bucket_name, jurisdiction }] = config.r2_buckets;
  const objects = `/r2/buckets/${bucket_name}/objects`;
  const place: Record<string, string> = jurisdiction
    ? { "cf-r2-jurisdiction": String(jurisdiction) }
    : {};
  return {
    async *list() {
      let cursor: string | undefined;
      do {
        const query = new URLSearchParams({ per_page: "1000", ...(cursor && { cursor }) });
        const { result, result_info } = await retrying(() =>
          api.json<Listed[]>(`${objects}?${query}`, undefined, place),
        );
        for (const { key, etag, http_metadata, custom_metadata } of result) {
          const metadata = {
            httpMetadata: textsOf(http_metadata),
            customMetadata: textsOf(custom_metadata),
          };
          yield { key, etag, ...metadata };
        }
        cursor = result_info?.is_truncated === false ? undefined : result_info?.cursor;
      } while (cursor);
    },

    get: async (key) =>
      bodyUnlessMissing(await api.send(`${objects}/${pathOf(key)}`, { headers: place })),

    async put(key, body, { httpMetadata }) {
      const fields = Object.entries(httpMetadata).map(([name, text]) => [headerFor(name), text]);
      const headers = { ...Object.fromEntries(fields), ...place };
      const reply = await api.send(`${objects}/${pathOf(key)}`, { method: "PUT", headers, body });
      await overNetwork(reply.arrayBuffer());
      if (!reply.ok) throw new Failure(`There is no bucket ${bucket_name}.`);
    },
  };
}
