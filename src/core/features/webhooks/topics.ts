import { all, type Grant } from "../../kernel/rights/grants.ts";
import type { RegistrationAction } from "../../model/registrations/change.ts";

/** What a webhook can follow, each with the rights of which its maker needs one. */
export const TOPICS = {
  registration: [all("registrations:read")],
  decision: [all("registrations:read")],
  rsvp: [all("registrations:read")],
  scan: [all("door:scan"), all("door:manage")],
  project: [all("projects:read")],
} as const satisfies Record<string, readonly [Grant, ...Grant[]]>;

export type Topic = keyof typeof TOPICS;

export const TOPIC_NAMES = Object.keys(TOPICS) as [Topic, ...Topic[]];

export type MessageType = `${Topic}.${string}`;

const TYPES: Partial<Record<RegistrationAction, MessageType>> = {
  submitted: "registration.submitted",
  withdrawn: "registration.withdrawn",
  deleted: "registration.deleted",
  restored: "registration.restored",
  erased: "registration.erased",
  released: "decision.released",
  promoted: "decision.released",
  answered: "rsvp.answered",
  expired: "rsvp.expired",
  guaranteed: "rsvp.guaranteed",
};

export function typeOfChange(change: { action: RegistrationAction; version: number }): MessageType {
  if (change.version === 1) return "registration.created";
  return TYPES[change.action] ?? "registration.updated";
}

/** A delivery's job. It holds only ids: the message is put together when it is sent. */
export interface WebhookOrder {
  webhookId: string;
  type: MessageType;
  occurredAt: number;
  registrationId?: string | null;
  /** With `registrationId`, it names a history row. */
  version?: number;
  scanId?: string;
  projectId?: string;
}
