import { ApiError, type ClientOptions, createClient } from "../client.ts";
import type { PhaseCaller } from "../operations.generated.ts";
import { readId, toUuid } from "../uuid.ts";
import { createPhaseClient, type PhaseClient } from "./phase-client.ts";

/** A request whose token Hackdesk has vouched for. */
export interface ProviderRequest {
  phaseId: string;
  caller: PhaseCaller;
  /** Reads this phase's participants, and the inputs that Hackdesk holds, as the caller. */
  phase: PhaseClient;
}

interface Served {
  /** As registered in the phase type. */
  name: string;
  endpoint: string;
  /** Lets a participant read it: their own value only, where there is one each. */
  readableByParticipants?: boolean;
}

export type ProvidedOutput = Served &
  (
    | {
        /** Everyone's value, by registration id. */ values(
          request: ProviderRequest,
        ): Promise<ReadonlyMap<string, unknown>>;
      }
    | {
        /** The one value of the phase as a whole. */ value(
          request: ProviderRequest,
        ): Promise<unknown>;
      }
  );

export interface ProviderOptions extends Omit<ClientOptions, "token"> {
  outputs: readonly ProvidedOutput[];
}

const PATH =
  /\/(?:course_phase|coursePhase)\/([^/]+)\/(.+?)(?:\/([0-9a-f]{24}|[0-9a-f-]{36}))?\/?$/;

const refusal = (status: number, error: string): Response => Response.json({ error }, { status });

async function answer(
  output: ProvidedOutput,
  request: ProviderRequest,
  wanted?: string,
): Promise<Response> {
  const { roles, registrationId } = request.caller;
  const isStaff = roles.includes("reader");
  const isOwn = "value" in output || (wanted !== undefined && readId(wanted) === registrationId);
  if (!isStaff && !(output.readableByParticipants && isOwn)) return refusal(403, "Access denied");

  const one = (value: unknown): Response =>
    value === undefined
      ? refusal(404, "There is no value")
      : Response.json({ [output.name]: value });
  if ("value" in output) return one(await output.value(request));
  const values = await output.values(request);
  if (wanted !== undefined) return one(values.get(readId(wanted) ?? ""));
  return Response.json(
    [...values].map(([id, value]) => ({ courseParticipationID: toUuid(id), [output.name]: value })),
  );
}

/** A `fetch` handler that serves a phase's outputs, under both URL conventions, to those who may read them. */
export function createProvider({
  outputs,
  ...hackdesk
}: ProviderOptions): (request: Request) => Promise<Response> {
  return async ({ url, method, headers }) => {
    const [, phase, endpoint, wanted] = PATH.exec(new URL(url).pathname) ?? [];
    const phaseId = readId(phase);
    const output = outputs.find((each) => each.endpoint.replace(/^\/|\/$/g, "") === endpoint);
    if (method !== "GET" || !phaseId || !output) return refusal(404, "Not found");

    const token = /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
    if (!token) return refusal(401, "A Bearer token is required");
    const options = { ...hackdesk, token };
    try {
      const caller = await createClient(options).getPhaseCaller({ phase: phaseId });
      return await answer(
        output,
        { phaseId, caller, phase: createPhaseClient({ ...options, phaseId }) },
        wanted,
      );
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return refusal(error.status < 500 ? error.status : 502, error.message);
    }
  };
}
