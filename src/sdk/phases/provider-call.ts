import type { Resolution } from "../operations.generated.ts";
import { toUuid } from "../uuid.ts";
import { ResolutionError } from "./resolution-error.ts";

export interface ProviderCall {
  resolution: Resolution;
  /** Good only for reading the providing phase. */
  token: string;
  signal: AbortSignal;
  send(url: string, init: RequestInit): Promise<Response>;
}

/** Providers are laid out in one of two ways. The second has a slash at the end of a list's URL. */
function urlsOf({ baseUrl, phaseId, endpoint }: Resolution, registrationId?: string): string[] {
  const base = baseUrl.replace(/\/+$/, "");
  const path = `${toUuid(phaseId)}/${endpoint.replace(/^\/+|\/+$/g, "")}`;
  const one = registrationId && toUuid(registrationId);
  return [
    `${base}/course_phase/${path}${one ? `/${one}` : ""}`,
    `${base}/coursePhase/${path}/${one ?? ""}`,
  ];
}

/** The provider's JSON, or nothing if it answers 404 at both URLs. */
export async function askProvider(
  { resolution, token, signal, send }: ProviderCall,
  registrationId?: string,
): Promise<unknown> {
  const headers = { Authorization: `Bearer ${token}`, Accept: "application/json" };
  for (const url of urlsOf(resolution, registrationId)) {
    const response = await send(url, { headers, signal, redirect: "manual" });
    const text = await response.text();
    const { status } = response;
    if (status === 404) continue;
    // A browser shows a redirect that it did not follow as status 0.
    if (status === 0 || (status >= 300 && status < 400)) {
      throw new ResolutionError("untrusted", resolution, "its service answered with a redirect");
    }
    if (status !== 200) {
      const kind = status === 401 || status === 403 ? "refused" : "unavailable";
      throw new ResolutionError(kind, resolution, `its service answered ${status}`);
    }
    try {
      return JSON.parse(text);
    } catch {
      throw new ResolutionError("invalid", resolution, "its service did not answer with JSON");
    }
  }
  return undefined;
}
