// People who sign up during a benchmark.
import { setTimeout } from "node:timers/promises";
import { madeUpAnswers } from "../../src/local/demo/people.ts";

export const PASSWORD = "a made-up password";

export const emailOf = (number: number): string => `newcomer${number}@example.com`;

export const answersOf = (number: number) => ({
  ...madeUpAnswers(number, ["Example University 1"]),
  motivation: "A made-up essay of three hundred words. ".repeat(40).slice(0, 1800),
});

export async function mailedToken(baseUrl: string, to: string): Promise<string> {
  for (let attempt = 0; attempt < 100; attempt++) {
    const mailbox = await fetch(`${baseUrl}/dev/mail?${new URLSearchParams({ to })}`);
    const token = /#token=(\w+)/.exec(await mailbox.text())?.[1];
    if (token) return token;
    await setTimeout(50);
  }
  throw new Error(`No link was mailed to ${to}.`);
}
