import { signFileUrl } from "../../core/features/files/signed-urls.ts";
import { self } from "../../core/kernel/rights/grants.ts";
import { type FileKind, HACKER } from "../../core/model/forms/definition.ts";
import { findOwn } from "../../core/model/registrations/lookup.ts";
import { HOUR } from "../../platform/time.ts";
import { FORM, type LcsRoute, reply, requireForm } from "./route.ts";

export function fileRoute(file: FileKind): LcsRoute {
  return {
    method: "POST",
    path: `/${file}`,
    access: [self("registrations:read")],
    async handle({ ctx }) {
      const own = findOwn(ctx);
      if (!own) requireForm(ctx);
      const ref = own ? { file, kind: own.kind } : { file, kind: HACKER, form: FORM };
      const [upload, download] = await Promise.all([
        signFileUrl(ctx, "upload", ref, HOUR),
        signFileUrl(ctx, "download", ref, HOUR),
      ]);
      const urls = {
        upload: upload.url,
        download: download.url,
        exists: own?.files[file] !== undefined,
      };
      return reply(urls, urls);
    },
  };
}
