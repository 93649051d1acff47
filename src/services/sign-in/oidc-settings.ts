import * as z from "zod";
import type { Env } from "../../platform/bindings.ts";
import { commaSeparated, webUrl } from "../../platform/settings.ts";
import { defineService, type Service } from "../service.ts";
import { roleScope } from "./provider.ts";

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

export const isLoopback = (url: string): boolean =>
  LOOPBACK.includes(URL.parse(url)?.hostname ?? "");

/** `group=role` pairs, apart by commas. A group's name may hold spaces and `=`. */
const groupRoles = z
  .string()
  .default("")
  .transform((text) => text.split(",").filter((pair) => pair.trim() !== ""))
  .pipe(z.array(z.string().regex(/\S\s*=\s*[\w-]+\s*$/, "must be group=role, apart by commas")))
  .transform((pairs) =>
    pairs.map((pair) => {
      const at = pair.lastIndexOf("=");
      return { group: pair.slice(0, at).trim(), role: pair.slice(at + 1).trim() };
    }),
  );

const shape = {
  ISSUER: webUrl.refine((url) => url.startsWith("https:") || isLoopback(url), "must be https"),
  CLIENT_ID: z.string(),
  CLIENT_SECRET: z.string().optional(),
  AUTH_METHOD: z.enum(["client_secret_basic", "client_secret_post"]).optional(),
  LABEL: z.string().optional(),
  SCOPES: z.string().default("openid profile email"),
  GROUPS_CLAIM: z.string().default("groups"),
  ROLES: groupRoles,
  ROLE_SCOPE: roleScope,
  /** For a provider whose addresses are all assigned by its admins, and that sends no claim. */
  TRUST_EMAIL: z.stringbool().default(false),
};

export type OidcSettings = z.output<z.ZodObject<typeof shape>>;

export function oidcNames(env: Env): string[] {
  return commaSeparated.parse(String(env.OIDC_PROVIDERS ?? "").toLowerCase());
}

/** The settings of the provider `my-sso` start with `OIDC_MY_SSO_`. */
export function oidcService(name: string): Pick<Service<OidcSettings>, "settings" | "status"> {
  const prefix = `OIDC_${name.toUpperCase().replaceAll(/\W/g, "_")}_`;
  const prefixed = Object.entries(shape).map(([key, field]) => [prefix + key, field] as const);
  const service = defineService({
    name: `OpenID Connect (${name})`,
    purpose: `Signing in through the provider ${name}.`,
    settings: z.object(Object.fromEntries(prefixed)),
  });
  return {
    status: service.status,
    settings(env) {
      const read = Object.entries(service.settings(env));
      const plain = read.map(([key, value]) => [key.slice(prefix.length), value]);
      return Object.fromEntries(plain) as OidcSettings;
    },
  };
}
