import type { EventContext } from "../../core/context.ts";
import { loadPhaseContext } from "../../core/phases/callers.ts";
import type { ContextLoader } from "../framework/route.ts";

/** For a path with `{phase}`: the event is the phase's, and a phase token is a credential too. */
export const atPhase: ContextLoader<EventContext> = ({ env, req }, visitor, { method, access }) =>
  loadPhaseContext(env, visitor, {
    phaseId: req.param("phase") ?? "",
    access,
    isRead: method === "GET",
  });
