import { loadPhaseContext } from "../../core/features/phases/callers.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import type { ContextLoader } from "../framework/route.ts";

/** For a path with `{phase}`: the event is the phase's, and a phase token is a credential too. */
export const atPhase: ContextLoader<EventContext> = ({ env, req }, visitor, { method, access }) =>
  loadPhaseContext(env, visitor, {
    phaseId: req.param("phase") ?? "",
    access,
    isRead: method === "GET",
  });
