import { OPERATIONS, type Operations, type Problem, type Upload } from "./operations.generated.ts";

export type OperationId = keyof Operations;

export type Input<Id extends OperationId> = Operations[Id]["input"];

export type Output<Id extends OperationId> = Operations[Id]["output"];

type Call<Id extends OperationId> = Input<Id> & { signal?: AbortSignal };

/** A method for each route of the native API, named by its operation id. */
export type Client = {
  [Id in OperationId]: (
    ...input: object extends Input<Id> ? [input?: Call<Id>] : [input: Call<Id>]
  ) => Promise<Output<Id>>;
};

export interface ClientOptions {
  /** Where Hackdesk is, such as `https://hackdesk.example.org`. */
  baseUrl: string;
  /** An access token or an API token. Without one, a browser's session cookie is used. */
  token?: string | (() => string | undefined | Promise<string | undefined>);
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** Hackdesk refused a call, or something in front of it answered with an error. */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string;
  readonly errors: NonNullable<Problem["errors"]>;
  readonly requestId: string | undefined;

  constructor(status: number, problem: Partial<Problem>) {
    super(problem.detail ?? `The server answered with status ${status}.`);
    this.name = "ApiError";
    this.status = status;
    this.code = problem.code ?? "unexpected_reply";
    this.errors = problem.errors ?? [];
    this.requestId = problem.requestId;
  }
}

interface AnyInput {
  query?: Record<string, unknown>;
  body?: unknown;
  file?: Upload;
  idempotencyKey?: string;
  signal?: AbortSignal;
  [pathParameter: string]: unknown;
}

/** The path and query of a call, for a link or an image that the browser fetches itself. */
export function pathOf<Id extends OperationId>(id: Id, input: Input<Id>): string {
  const { query = {}, ...params } = input as AnyInput;
  const path = OPERATIONS[id][1].replace(/\{(\w+)\}/g, (_, name: string) =>
    encodeURIComponent(String(params[name])),
  );
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(
    given.map(([name, value]): [string, string] => [name, String(value)]),
  );
  return given.length > 0 ? `${path}?${search}` : path;
}

async function call(options: ClientOptions, id: OperationId, input: AnyInput): Promise<unknown> {
  const [method, , reply]: readonly string[] = OPERATIONS[id];
  const token = typeof options.token === "function" ? await options.token() : options.token;
  const headers: Record<string, string> = {};
  if (token) headers.Authorization = `Bearer ${token}`;
  if (input.body !== undefined) headers["Content-Type"] = "application/json";
  if (input.idempotencyKey) headers["Idempotency-Key"] = input.idempotencyKey;

  const url = options.baseUrl.replace(/\/+$/, "") + pathOf(id, input as never);
  const init = {
    method,
    headers,
    body: input.body === undefined ? input.file : JSON.stringify(input.body),
    signal: input.signal,
    ...(!token && { credentials: "include" as const }),
  };
  const send = options.fetch ?? fetch;
  const response = await send(url, init);
  if (!response.ok) {
    const problem: unknown = await response.json().catch(() => undefined);
    throw new ApiError(response.status, problem ?? {});
  }
  if (reply === "none") return undefined;
  return reply === "json" ? response.json() : response;
}

export function createClient(options: ClientOptions): Client {
  const methods = Object.keys(OPERATIONS).map((id) => [
    id,
    (input: AnyInput = {}) => call(options, id as OperationId, input),
  ]);
  return Object.fromEntries(methods);
}

/** Every item of a paged list, given the call that fetches the page at a cursor. */
export async function* everyItem<Item>(
  pageAt: (cursor: string | undefined) => Promise<{ items: Item[]; nextCursor: string | null }>,
): AsyncGenerator<Item> {
  let cursor: string | undefined;
  do {
    const page = await pageAt(cursor);
    yield* page.items;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
}
