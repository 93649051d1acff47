import { Failure } from "../failure.ts";

/** What to do about a failure, by a piece of its text. */
const ADVICE: Readonly<Record<string, string>> = {
  "[code: 100328]":
    "This account is on the Workers Free plan, and Hackdesk needs Workers Paid. " +
    "Change the plan under Workers & Pages in Cloudflare's dashboard.",
  "[code: 10042]": "R2 is off for this account. Turn it on under R2 in Cloudflare's dashboard.",
  "[code: 100116]":
    "Another Worker has that domain, and keeps it. Choose another, or take it with --replace.",
  "[code: 100117]":
    "That domain has a DNS record already, and keeps it. Choose another, or delete the record.",
  "[code: 10000]":
    "Cloudflare refused the sign-in. Run `npx wrangler login`, or give CLOUDFLARE_API_TOKEN " +
    "the right to edit Workers, D1, KV, R2 and Queues.",
};

/** Ends a failure of a deploy with what to do next, in plain words. */
export function withAdvice(error: unknown): never {
  if (!(error instanceof Failure)) throw error;
  const advice = Object.entries(ADVICE).flatMap(([sign, text]) =>
    error.message.includes(sign) ? [text] : [],
  );
  const rerun = "The deploy has not finished. It is safe to run again.";
  throw new Failure([error.message, ...advice, rerun].join("\n\n"));
}
