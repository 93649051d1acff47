import type { Env } from "../platform/bindings.ts";
import { discordApp, discordBot } from "./discord.ts";
import { googleCalendar } from "./google/calendar.ts";
import { MAIL_SERVICES } from "./mail/providers.ts";
import type { Inspectable, ServiceStatus } from "./service.ts";
import { signInServices } from "./sign-in/providers.ts";
import { slack } from "./slack.ts";
import { googleRoutes } from "./travel/google-routes.ts";

const SERVICES: readonly Inspectable[] = [
  // Mail
  ...MAIL_SERVICES,
  // Discord
  discordApp,
  discordBot,
  // The day of the event
  googleCalendar,
  slack,
  googleRoutes,
];

/** How each optional service is set up. It calls none of them. */
export function serviceStatuses(env: Env): ServiceStatus[] {
  return [...SERVICES, ...signInServices(env)].map((service) => service.status(env));
}
