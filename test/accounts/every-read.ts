import { toUuid } from "../../src/sdk/uuid.ts";
import { send } from "../support/http.ts";
import { EVERY_ROUTE } from "../support/routes.ts";

/** Requests that only read, though they are not a `GET`. */
const searchesFor = ({ email }) => ({
  "/api/v1/events/{event}/registrations/search": {},
  "/api/v1/events/{event}/attendees/lookup": { person: { email } },
  "/api/get/:objectType": {},
  "/read": { query: { email } },
  "/validate": {},
  "/registration/v1/search": { query: { email } },
});

/**
 * Calls every route of every API that reads, as `who`, with the person's ids in its path. Gives the
 * routes whose reply matches `pattern`.
 */
export async function routesShowing(pattern, who, event, { id, registrationId, email }) {
  const searches = searchesFor({ email });
  const showing = new Set();
  for (const { method, prefix, path, api } of EVERY_ROUTE) {
    if (method === "GET" ? /logout|delete\//.test(path) : !(method === "POST" && path in searches))
      continue;
    const named = (prefix + path).replace("{event}", event.slug).replace(":email", email);
    const urls = [
      [id, "user"],
      [api === "los-altos" ? toUuid(registrationId) : registrationId, "team"],
    ].map(([value, type]) => named.replace(":objectType", type).replaceAll(/\{\w+\}|:\w+/g, value));
    const credential = api === "lcs" && { token: who.token };
    const body = method === "GET" ? undefined : { ...searches[path], ...credential };
    for (const url of new Set(urls)) {
      const query = api === "league-of-code" ? `?match=${event.slug}` : "";
      const { text } = await send(method, url + query, { token: who.token, body });
      // Some refusals repeat the path that was asked for.
      if (pattern.test(text.replaceAll(url.replace(`/e/${event.slug}`, ""), "")))
        showing.add(`${api} ${path}`);
    }
  }
  return [...showing];
}

export const apisOf = (routes) => [...new Set(routes.map((route) => route.split(" ")[0]))].sort();
