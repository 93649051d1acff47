import { Failure } from "../failure.ts";
import type { Api } from "./api.ts";
import { retrying } from "./retry.ts";

const hasCode = (error: unknown, code: number): boolean =>
  error instanceof Failure && error.message.includes(`[code: ${code}]`);

export async function read<Result>(
  api: Api,
  path: string,
  headers?: Record<string, string>,
): Promise<Result> {
  return (await retrying(() => api.json<Result>(path, undefined, headers))).result;
}

/** Only these codes mean "there is none". Taking any other failure for it would make a second. */
export function unlessMissing<Result>(
  pending: Promise<Result>,
  ...codes: number[]
): Promise<Result | undefined> {
  return pending.catch((error: unknown) => {
    if (codes.some((code) => hasCode(error, code))) return undefined;
    throw error;
  });
}
