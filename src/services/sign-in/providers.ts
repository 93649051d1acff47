import type { Env } from "../../platform/bindings.ts";
import { SettingsError } from "../../platform/settings.ts";
import type { Inspectable } from "../service.ts";
import { github, githubProvider } from "./github.ts";
import { GOOGLE, google, googleProvider } from "./google.ts";
import { myMlh, myMlhProvider } from "./mymlh.ts";
import { oidcProvider } from "./oidc.ts";
import { oidcNames, oidcService } from "./oidc-settings.ts";
import type { Provider } from "./provider.ts";

const BUILT_IN = new Map([
  [GOOGLE, googleProvider],
  ["github", githubProvider],
  ["mymlh", myMlhProvider],
]);

export function signInServices(env: Env): Inspectable[] {
  return [...oidcNames(env).map(oidcService), google, github, myMlh];
}

/** Nothing for an unknown name. A known one that lacks a setting throws a `SettingsError`. */
export function providerNamed(env: Env, name: string): Provider | undefined {
  return oidcNames(env).includes(name) ? oidcProvider(env, name) : BUILT_IN.get(name)?.(env);
}

/** The provider, if it can be used. One that is set up wrongly must not take the others down. */
export function readyProvider(env: Env, name: string): Provider | undefined {
  try {
    return providerNamed(env, name);
  } catch (error) {
    if (error instanceof SettingsError) return undefined;
    throw error;
  }
}

export function readyProviders(env: Env): Provider[] {
  const names = new Set([...oidcNames(env), ...BUILT_IN.keys()]);
  return [...names].flatMap((name) => readyProvider(env, name) ?? []);
}
