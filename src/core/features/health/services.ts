import { serviceStatuses } from "../../../services/registry.ts";
import type { ServiceStatus } from "../../../services/service.ts";
import type { Context } from "../../kernel/context.ts";
import { authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";

export function listServices(ctx: Context): ServiceStatus[] {
  authorizeDeployment(ctx, all("integrations:manage"));
  return serviceStatuses(ctx.env);
}
