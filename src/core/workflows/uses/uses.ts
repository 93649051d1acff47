import type { EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all, type Grant } from "../../kernel/rights/grants.ts";
import {
  commitRemoval,
  type Removal,
  readUses,
  type Thing,
  type Use,
} from "../../kernel/uses/uses.ts";
import { MANIFESTS } from "../../manifests.ts";

const SOURCES = MANIFESTS.flatMap(({ uses }) => uses ?? []);

/** Whoever may change a thing may ask what uses it. */
const RIGHT_TO_CHANGE: Record<Thing["kind"], Grant> = {
  question: all("events:manage"),
  choice: all("events:manage"),
  category: all("events:manage"),
  savedFilter: all("registrations:write"),
  template: all("mail:send"),
  checkpoint: all("door:manage"),
};

/** What uses each of the things, in one round trip. */
export function findUses(ctx: EventContext, things: readonly Thing[]): Promise<Use[]> {
  for (const { kind, choice } of things) {
    authorize(ctx, RIGHT_TO_CHANGE[kind]);
    if ((kind === "choice") !== (choice !== undefined)) {
      throw invalidField("choice", "Give a value for a choice, and for nothing else.");
    }
  }
  return readUses(ctx, SOURCES, things);
}

/** Commits the steps in one batch, unless something that blocks the removal uses one of the things. */
export function removeUnlessUsed(ctx: EventContext, removal: Removal): Promise<void> {
  return commitRemoval(ctx, SOURCES, removal);
}
