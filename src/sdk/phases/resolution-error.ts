import type { Resolution } from "../operations.generated.ts";

export type ResolutionFailure =
  /** No answer, or one with an unexpected status. */
  | "unavailable"
  | "timeout"
  /** Hackdesk would not issue a token for the providing phase, or its service would not take it. */
  | "refused"
  /** The service redirected, or is not among `allowedBaseUrls`. The token went no further. */
  | "untrusted"
  /** The reply, or a value in it, is not of the declared shape. */
  | "invalid"
  /** The service has no value. */
  | "missing";

/** Why one input could not be filled, for everyone or for some. */
export class ResolutionError extends Error {
  readonly kind: ResolutionFailure;
  readonly input: string;
  readonly detail: string;
  /** Whom it concerns. Absent where it concerns everyone who was asked for. */
  readonly registrationIds: readonly string[] | undefined;

  constructor(
    kind: ResolutionFailure,
    { input }: Resolution,
    detail: string,
    registrationIds?: readonly string[],
  ) {
    super(`${input}: ${detail}`);
    this.name = "ResolutionError";
    this.kind = kind;
    this.input = input;
    this.detail = detail;
    this.registrationIds = registrationIds;
  }
}
