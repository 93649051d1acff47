import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import { inList, parsedJson } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Snapshot } from "../../model/registrations/snapshot.ts";
import { statusOf } from "../../model/registrations/status.ts";
import { registrationHistory, registrations } from "../../model/registrations/tables.ts";
import { registrationViewSchema } from "../../model/registrations/view.ts";
import { checkpoints, scans } from "../door/tables.ts";
import { projects } from "../projects/tables.ts";
import { projectViewSchema, selectProjects } from "../projects/view.ts";
import type { WebhookOrder } from "./topics.ts";

// Encoding drops what a schema does not name. So no answer, note or unreleased decision goes out.
const registrationSchema = registrationViewSchema.pick({
  id: true,
  accountId: true,
  email: true,
  kind: true,
  form: true,
  status: true,
  submittedAt: true,
  withdrawnAt: true,
  releasedDecision: true,
  releasedAt: true,
  rsvp: true,
  rsvpAt: true,
  seatGuaranteed: true,
  checkedInAt: true,
  teamId: true,
});

const scanSchema = z.object({
  id: z.string(),
  registrationId: z.string().nullable(),
  checkpoint: z.string().nullable(),
  scannedAt: instant,
  count: z.int(),
  flag: z.string().nullable(),
  enteredAt: instant.nullable(),
  exitedAt: instant.nullable(),
});

export function message(
  { event }: EventContext,
  { type, occurredAt }: { type: string; occurredAt: number },
  data: object = {},
): object {
  const at = { id: event.id, slug: event.slug };
  return { type, timestamp: instant.encode(occurredAt), data: { event: at, ...data } };
}

/** One trip for all orders. The result gives an order's message, or nothing if its subject is gone. */
export async function loadMessages(
  ctx: EventContext,
  orders: readonly WebhookOrder[],
): Promise<(order: WebhookOrder) => object | undefined> {
  const { db, event } = ctx;
  const { registrationId, version, snapshot } = registrationHistory;
  const idsOf = (key: "scanId" | "projectId"): string[] => orders.flatMap((o) => o[key] ?? []);
  const versions = orders.flatMap((o) => (o.version ? [[o.registrationId, o.version]] : []));
  // A draft save's version is in the row of its run, whose own version is that of the first save.
  const rowsOfVersions = sql`select value ->> 0, (
      select max(kept.version) from ${registrationHistory} as kept
      where kept.registration_id = value ->> 0 and kept.version <= value ->> 1)
    from json_each(${JSON.stringify(versions)})`;
  const [changes, scanned, entered] = await db.batch([
    db
      .select({
        id: registrationId,
        version,
        accountId: registrations.accountId,
        kind: registrations.kind,
        facts: parsedJson<Snapshot>(sql`json_remove(${snapshot}, '$.answers', '$.extras')`),
      })
      .from(registrationHistory)
      .innerJoin(registrations, eq(registrations.id, registrationId))
      .where(sql`(${registrationId}, ${version}) in (${rowsOfVersions})`)
      .orderBy(version),
    db
      .select({ scan: scans, checkpoint: checkpoints.key })
      .from(scans)
      .leftJoin(checkpoints, eq(checkpoints.id, scans.checkpointId))
      .where(inList(scans.id, idsOf("scanId"))),
    selectProjects(ctx, inList(projects.id, idsOf("projectId"))),
  ]);

  function dataOf(order: WebhookOrder): object | undefined {
    if (order.projectId) {
      const project = entered.find(({ id }) => id === order.projectId);
      return project && { project: projectViewSchema.encode(project) };
    }
    if (order.scanId) {
      const row = scanned.find(({ scan }) => scan.id === order.scanId);
      return row && { scan: scanSchema.encode({ ...row.scan, checkpoint: row.checkpoint }) };
    }
    const row = changes.findLast(
      (c) => c.id === order.registrationId && c.version <= (order.version ?? 0),
    );
    if (!row) return undefined;
    const status = statusOf(event, row.facts, order.occurredAt);
    return { registration: registrationSchema.encode({ ...row.facts, ...row, status }) };
  }

  return (order) => {
    const data = dataOf(order);
    return data && message(ctx, order, data);
  };
}
