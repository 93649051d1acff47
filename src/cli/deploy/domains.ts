import type { Domain } from "../project.ts";
import type { Api } from "../remote/api.ts";
import { retrying } from "../remote/retry.ts";

/**
 * Makes these the Worker's custom domains. Wrangler is not left to do it: outside a terminal it
 * always tells Cloudflare to take a domain from whatever has it.
 */
export async function attachDomains(
  api: Api,
  workerName: string,
  domains: readonly Domain[],
  replace: boolean,
): Promise<void> {
  console.log(`Attaching ${domains.map(({ pattern }) => pattern).join(", ")}...`);
  const body = {
    override_scope: true,
    override_existing_origin: replace,
    override_existing_dns_record: replace,
    origins: domains.map(({ pattern, custom_domain, ...rest }) => ({ hostname: pattern, ...rest })),
  };
  await retrying(() => api.put(`/workers/scripts/${workerName}/domains/records`, body));
}
