import { expect } from "vitest";
import { env } from "../support/workerd.ts";

export const from = (ip) => ({ headers: { "cf-connecting-ip": ip } });

/** The outcomes of `count` acts, one after the other. */
export async function inTurn(count, act) {
  const statuses = [];
  for (let index = 0; index < count; index++) statuses.push((await act(index)).status);
  return statuses;
}

/** Moves a limit's open counters on, in place of that many slow acts. */
export async function setCount({ name }, count) {
  const update = env.DB.prepare("update throttles set count = ? where key like ? || ':%'");
  expect((await update.bind(count, name).run()).meta.changes, name).toBeGreaterThan(0);
}

export const forgetCounts = () => env.DB.prepare("delete from throttles").run();

export const pdf = (text = "", bytes = 0) => `%PDF-1.7\n${text}`.padEnd(bytes);

export const upload = (who, url, raw, headers = {}) =>
  who.put(url, undefined, { raw, headers: { "content-type": "application/pdf", ...headers } });
