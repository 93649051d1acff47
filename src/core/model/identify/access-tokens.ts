import * as z from "zod";
import { sessionTokenKind } from "../../../platform/signed-tokens.ts";

/** Names a session. Whether that session still stands is looked up in D1 on every request. */
export const accessTokens = sessionTokenKind(
  "access",
  z.looseObject({ sub: z.string(), sid: z.string(), epoch: z.number() }),
);

/** Can be exchanged once for the next pair of tokens. */
export const refreshTokens = sessionTokenKind(
  "refresh",
  z.object({
    sub: z.string(),
    sid: z.string(),
    epoch: z.number(),
    generation: z.number(),
    endsAt: z.number(),
    /** A provider opened the session. Other sessions skip the look-up of a provider on refresh. */
    provided: z.boolean().optional(),
  }),
);
