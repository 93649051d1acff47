import * as z from "zod";
import type { Context } from "../../core/kernel/context.ts";
import { trustedTarget } from "../../core/kernel/redirects.ts";
import type { Exchange } from "../../http/exchange.ts";
import { explainFailure } from "../../http/failure.ts";

export const PROVIDERS_PATH = "/api/v1/auth/providers";

export const target = z
  .string()
  .max(2000)
  .describe("A page of this site, or of one in `ALLOWED_ORIGINS`.");

const parameter = z.string().max(4000);

/** Not strict: providers add parameters of their own. */
export const callbackQuery = z.object({
  state: parameter.default(""),
  code: parameter.optional(),
  iss: parameter.optional(),
});

export const callbackBody = z.strictObject({
  state: parameter,
  code: parameter.min(1),
  iss: parameter.optional(),
});

export function ownCallbackUrl({ settings }: Context, provider: string): string {
  return `${settings.PUBLIC_URL}${PROVIDERS_PATH}/${provider}/callback`;
}

/**
 * A person is looking at this reply, so a refusal too sends them to a page, with its code. `work`
 * changes the destination once it knows where they came from.
 */
export async function redirectAfter(
  exchange: Exchange,
  fallback: string,
  work: (destination: { success: string; failure: string }) => Promise<unknown>,
): Promise<Response> {
  const destination = { success: fallback, failure: fallback };
  const error = await work(destination).then(
    () => undefined,
    (thrown: unknown) => explainFailure(exchange.env.log, thrown)?.code ?? "internal_error",
  );
  const url = trustedTarget(exchange.env, "redirectTo", destination[error ? "failure" : "success"]);
  if (error) url.searchParams.set("error", error);
  return exchange.redirect(url.href);
}
