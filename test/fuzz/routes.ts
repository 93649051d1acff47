import { ORIGIN, send } from "../support/http.ts";
import { EVERY_ROUTE } from "../support/routes.ts";
import { Unescaped } from "./broken.ts";

const PARAMETER = /\{(\w+)\}|:(\w+)/g;

// Such as `POST ~/teams/*/members`, where `~` is an event in the native API.
const nameOf = ({ method, path }) =>
  `${method} ${path.replace("/api/v1/events/{event}", "~").replace("/api/v1", "").replaceAll(PARAMETER, "*")}`;

export const NAMED_ROUTES = EVERY_ROUTE.map((route) => ({ ...route, name: nameOf(route) }));

/** Each parameter of a path, with the segment before it, which says what it names. */
export const parametersOf = (path) =>
  [...path.matchAll(/([^/]+)(?=\/(?:\{(\w+)\}|:(\w+)))/g)].map(([, before, braced, colon]) => ({
    name: braced ?? colon,
    before,
  }));

const LONGEST_IN_URL = 15_000;

function escaped(value) {
  if (value instanceof Unescaped) return value;
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return encodeURIComponent(text.slice(0, LONGEST_IN_URL).toWellFormed());
}

export function urlOf({ path, params, query }) {
  const pairs = Object.entries(query)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escaped(value)}`);
  const filled = path.replaceAll(PARAMETER, (_, braced, colon) => escaped(params[braced ?? colon]));
  return `${ORIGIN}${filled}${pairs.length > 0 ? "?" : ""}${pairs.join("&")}`;
}

export function sendRequest(request, token) {
  const { method, body, upload, headers } = request;
  return send(method, urlOf(request), { token, body, raw: upload, headers });
}
