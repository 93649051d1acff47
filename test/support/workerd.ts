// The one place that names the test pool's modules.
export {
  applyD1Migrations,
  createExecutionContext,
  reset,
  waitOnExecutionContext,
} from "cloudflare:test";
export { env } from "cloudflare:workers";
