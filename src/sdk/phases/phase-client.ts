import { ApiError, type Client, type ClientOptions, createClient, type Output } from "../client.ts";
import type { Participation, Resolution } from "../operations.generated.ts";
import { readId } from "../uuid.ts";
import type { ProviderCall } from "./provider-call.ts";
import { ResolutionError, type ResolutionFailure } from "./resolution-error.ts";
import {
  fetchEveryValue,
  fetchValue,
  IDS_PER_CALL,
  inPieces,
  judgeBy,
  type Values,
} from "./values.ts";

export interface PhaseClientOptions extends ClientOptions {
  phaseId: string;
  /** How long each input may take. The default is 10 seconds. */
  timeoutMs?: number;
  /** Narrows which of the registered services may be called. */
  allowedBaseUrls?: readonly string[];
}

export interface PhaseClient {
  /** Everyone in the phase, or those with these registration ids, with their inputs in `prevData`. */
  participations(
    registrationIds?: readonly string[],
  ): Promise<{ items: Participation[]; errors: ResolutionError[] }>;
  /** One participant. With no id, the caller. */
  participation(
    registrationId?: string,
  ): Promise<{ participation: Participation; errors: ResolutionError[] }>;
  /** The inputs of the phase as a whole. */
  phaseData(): Promise<{ prevData: Record<string, unknown>; errors: ResolutionError[] }>;
}

/** Up to this many are asked for one by one. For more, the whole list is cheaper. */
const FEW = 5;

const DETAILS = {
  missing: "its service has no value",
  invalid: "the value does not fit its schema",
};

const withoutEndSlash = (url: string): string => url.replace(/\/+$/, "");

function explain(
  error: unknown,
  { resolution, signal }: Pick<ProviderCall, "resolution" | "signal">,
): ResolutionError {
  if (error instanceof ResolutionError) return error;
  if (signal.aborted) return new ResolutionError("timeout", resolution, "no answer in time");
  const kind = error instanceof ApiError && error.status < 500 ? "refused" : "unavailable";
  return new ResolutionError(
    kind,
    resolution,
    error instanceof Error ? error.message : String(error),
  );
}

/** Runs `work` against the input's service within the time-out. A failure is returned, not thrown. */
async function attempt<Result>(
  options: PhaseClientOptions,
  api: Client,
  resolution: Resolution,
  work: (call: ProviderCall) => Promise<Result>,
): Promise<Result | ResolutionError> {
  const { allowedBaseUrls, timeoutMs = 10_000 } = options;
  if (
    allowedBaseUrls?.every((url) => withoutEndSlash(url) !== withoutEndSlash(resolution.baseUrl))
  ) {
    return new ResolutionError("untrusted", resolution, `${resolution.baseUrl} is not allowed`);
  }
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    const { token } = await api.createPhaseToken({ phase: resolution.phaseId, signal });
    const send = options.fetch ?? fetch;
    return await work({ resolution, token, signal, send });
  } catch (error) {
    return explain(error, { resolution, signal });
  }
}

/** A call that fails leaves its error in place of the value, so that the other values are kept. */
async function fetchFew(call: ProviderCall, ids: readonly string[]): Promise<Values> {
  const valueFor = (id: string): Promise<unknown> =>
    fetchValue(call, id).catch((error) => explain(error, call));
  return new Map(await Promise.all(ids.map(async (id) => [id, await valueFor(id)] as const)));
}

/** Puts each good value into its participant's `prevData`, and reports the rest. */
function merge(
  resolution: Resolution,
  values: Values,
  items: readonly Participation[],
): ResolutionError[] {
  const judge = judgeBy(resolution);
  const failures = new Map<ResolutionFailure, { detail: string; ids: string[] }>();
  function fail(id: string, kind: ResolutionFailure, detail: string): void {
    if (!failures.has(kind)) failures.set(kind, { detail, ids: [] });
    failures.get(kind)?.ids.push(id);
  }
  for (const { registrationId, prevData } of items) {
    const value = values.get(registrationId);
    if (value instanceof ResolutionError) {
      fail(registrationId, value.kind, value.detail);
      continue;
    }
    const verdict = judge(value);
    if (verdict === "good") prevData[resolution.input] = value;
    else fail(registrationId, verdict, DETAILS[verdict]);
  }
  return [...failures].map(
    ([kind, { detail, ids }]) => new ResolutionError(kind, resolution, detail, ids),
  );
}

/** Reads a phase's inputs, wherever they are kept. Only a failure of Hackdesk itself is thrown. */
export function createPhaseClient(options: PhaseClientOptions): PhaseClient {
  const api = createClient(options);
  const phase = readId(options.phaseId) ?? options.phaseId;

  async function resolve(
    resolutions: Resolution[],
    items: Participation[],
    oneByOne: boolean,
  ): Promise<ResolutionError[]> {
    if (items.length === 0) return [];
    const ids = items.map(({ registrationId }) => registrationId);
    const errors = resolutions.map(async (resolution) => {
      const values = await attempt(options, api, resolution, (call) =>
        oneByOne ? fetchFew(call, ids) : fetchEveryValue(call, api),
      );
      return values instanceof ResolutionError ? [values] : merge(resolution, values, items);
    });
    return (await Promise.all(errors)).flat();
  }

  return {
    async participations(registrationIds) {
      const wanted = registrationIds?.map((id) => readId(id) ?? id);
      const items: Participation[] = [];
      let resolutions: Resolution[] = [];
      for (const piece of wanted ? inPieces(wanted, IDS_PER_CALL) : [undefined]) {
        for (let cursor: string | null | undefined; cursor !== null; ) {
          const query = { cursor, limit: IDS_PER_CALL, registrationIds: piece?.join() };
          const page: Output<"listParticipations"> = await api.listParticipations({ phase, query });
          items.push(...page.items);
          [resolutions, cursor] = [page.requiresResolution, page.nextCursor];
        }
      }
      return {
        items,
        errors: await resolve(resolutions, items, wanted !== undefined && wanted.length <= FEW),
      };
    },

    async participation(id) {
      const { participation, requiresResolution } = await (id === undefined
        ? api.getOwnParticipation({ phase })
        : api.getParticipation({ phase, registration: readId(id) ?? id }));
      return { participation, errors: await resolve(requiresResolution, [participation], true) };
    },

    async phaseData() {
      const { prevData, requiresResolution } = await api.getPhaseData({ phase });
      const errors = requiresResolution.map(async (resolution) => {
        const value = await attempt(options, api, resolution, (call) => fetchValue(call));
        if (value instanceof ResolutionError) return [value];
        const verdict = judgeBy(resolution)(value);
        if (verdict !== "good") return [new ResolutionError(verdict, resolution, DETAILS[verdict])];
        prevData[resolution.input] = value;
        return [];
      });
      return { prevData, errors: (await Promise.all(errors)).flat() };
    },
  };
}
