import { serviceStatuses } from "../../services/registry.ts";
import type { ServiceStatus } from "../../services/service.ts";
import { authorizeDeployment } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import type { Context } from "../context.ts";

export function listServices(ctx: Context): ServiceStatus[] {
  authorizeDeployment(ctx, all("integrations:manage"));
  return serviceStatuses(ctx.env);
}
