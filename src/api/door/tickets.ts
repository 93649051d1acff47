import * as z from "zod";
import { qrPng, qrSvg } from "../../core/features/door/qr.ts";
import * as tickets from "../../core/features/door/tickets.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { idSchema } from "../../platform/ids.ts";
import { route } from "../framework/route.ts";

const OWN = "/api/v1/events/{event}/me/ticket";
const ANYONES = "/api/v1/events/{event}/registrations/{registration}/ticket";

const ticketSchema = z
  .object({ registrationId: idSchema, text: z.string().describe("What the QR code holds.") })
  .meta({ id: "Ticket" });

const ofKind = z.strictObject({
  kind: shortName.optional().describe("Chooses among your registrations."),
});

const PNG = "image/png";
const SVG = "image/svg+xml";

function image(type: typeof PNG | typeof SVG, { text }: tickets.Ticket): Response {
  return new Response(type === PNG ? qrPng(text) : qrSvg(text), {
    headers: { "Content-Type": type, "Cache-Control": "private, no-store" },
  });
}

export const getOwnTicket = route({
  method: "GET",
  path: OWN,
  summary: "Get your ticket",
  description: "Anyone registered has one. Whether it admits them is decided at the door.",
  access: [self("tickets:read")],
  query: ofKind,
  reply: ticketSchema,
  handle: ({ ctx, query }) => tickets.getOwnTicket(ctx, query.kind),
});

export const getOwnTicketPng = route({
  method: "GET",
  path: `${OWN}.png`,
  summary: "Get your ticket as a PNG image",
  access: [self("tickets:read")],
  query: ofKind,
  reply: [PNG],
  handle: ({ ctx, query }) => image(PNG, tickets.getOwnTicket(ctx, query.kind)),
});

export const getOwnTicketSvg = route({
  method: "GET",
  path: `${OWN}.svg`,
  summary: "Get your ticket as an SVG image",
  access: [self("tickets:read")],
  query: ofKind,
  reply: [SVG],
  handle: ({ ctx, query }) => image(SVG, tickets.getOwnTicket(ctx, query.kind)),
});

export const getTicket = route({
  method: "GET",
  path: ANYONES,
  summary: "Get someone's ticket",
  access: [all("tickets:read")],
  reply: ticketSchema,
  handle: ({ ctx, params }) => tickets.getTicket(ctx, params.registration),
});

export const getTicketPng = route({
  method: "GET",
  path: `${ANYONES}.png`,
  summary: "Get someone's ticket as a PNG image",
  access: [all("tickets:read")],
  reply: [PNG],
  handle: async ({ ctx, params }) => image(PNG, await tickets.getTicket(ctx, params.registration)),
});

export const getTicketSvg = route({
  method: "GET",
  path: `${ANYONES}.svg`,
  summary: "Get someone's ticket as an SVG image",
  access: [all("tickets:read")],
  reply: [SVG],
  handle: async ({ ctx, params }) => image(SVG, await tickets.getTicket(ctx, params.registration)),
});
