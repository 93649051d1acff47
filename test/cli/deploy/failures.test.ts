// Fails each call of a deploy in turn, on a new account each time, and then deploys again.
import { describe, expect, test } from "vitest";
import { refusal } from "../cloudflare/replies.ts";
import { succeeds } from "../support.ts";
import { addDomain, DOMAIN, expectDeployed, newDeployment, WORKERS_DEV } from "./support.ts";

/** Otherwise only each kind of write fails, once, in the worse way: it is done, but says not. */
const IS_FULL = process.env.npm_lifecycle_event === "test:deploy";

const STORIES = {
  "a first deploy": { publicUrl: WORKERS_DEV, async prepare() {} },
  "a later deploy that adds a domain": {
    publicUrl: `https://${DOMAIN}`,
    isShortened: /domains|secrets/,
    async prepare(site) {
      await succeeds(site.deploy());
      addDomain(site.root);
      site.calls.length = 0;
    },
  },
};

/** Each call of a run that goes well, as its name and which of that name it is. */
async function failuresIn({ prepare, isShortened = /./ }) {
  using site = await newDeployment();
  await prepare(site);
  await succeeds(site.deploy());
  const { calls } = site;
  const each = calls.map((call, at) => [
    call,
    calls.slice(0, at + 1).filter((c) => c === call).length,
  ]);
  const writes = each.filter(([call]) => !call.startsWith("GET"));
  const lostReplies = writes.map(([call, nth]) => ({ call, nth, isDone: true }));
  if (IS_FULL)
    return [...each.map(([call, nth]) => ({ call, nth, isDone: false })), ...lostReplies];
  // The sixth query is the second migration.
  const isChosen = ({ call, nth }) => nth === (call.endsWith("/query") ? 6 : 1);
  return lostReplies.filter(isChosen).filter(({ call }) => isShortened.test(call));
}

for (const [name, story] of Object.entries(STORIES)) {
  const failures = await failuresIn(story);

  describe(name, () => {
    test.for(failures)("finishes after $call ($nth) failed, done: $isDone", async (failure) => {
      using site = await newDeployment();
      await story.prepare(site);
      let seen = 0;
      // From then on each such call fails, so that wrangler's own retries do not hide the failure.
      site.intercept = async (call, answer) => {
        if (call !== failure.call || ++seen < failure.nth) return answer();
        if (failure.isDone && seen === failure.nth) await answer();
        return refusal(400, 10013, "Made to fail");
      };
      const { code, output } = await site.deploy();
      expect(seen).toBeGreaterThanOrEqual(failure.nth);
      if (code === 0) expectDeployed(site, story.publicUrl);
      else expect(output).not.toContain("Deployed.");
      const made = site.saved();
      const live = site.worker() && site.secrets().PUBLIC_URL;
      if (live === `https://${DOMAIN}`) expect(site.account.domains.has(DOMAIN)).toBe(true);

      site.intercept = (_, answer) => answer();
      await succeeds(site.deploy());
      expectDeployed(site, story.publicUrl);
      expect(site.secrets()).toMatchObject({ ...made, PUBLIC_URL: story.publicUrl });
    });
  });
}
