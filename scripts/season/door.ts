import { ApiError, type Output } from "../../src/sdk/index.ts";
import { check, forEach, type Person, type Phase, whoAre } from "./season.ts";

/** Nine in ten of the confirmed turn up, and some are scanned twice. So does one who was rejected. */
export const openTheDoor: Phase = async (season) => {
  const { event, staff } = season;
  const scan = async ({ api }: Person): Promise<Output<"checkIn">> => {
    const { text } = await api.getOwnTicket({ event });
    return staff.volunteer.checkIn({ event, body: { person: { scanned: text } } });
  };

  const arriving = whoAre(season, "confirmed").filter((_, index) => index % 10 !== 9);
  await forEach("Checking in", arriving, async (person) => {
    check(!(await scan(person)).repeat, `the first scan of ${person.email} counted as a repeat`);
    person.status = "checkedIn";
    if (person.number % 10 === 0) {
      check((await scan(person)).repeat, `the second scan of ${person.email} was not noticed`);
    }
  });

  for (const person of whoAre(season, "rejected").slice(0, 1)) {
    const outcome = await scan(person).catch((error: unknown) => error);
    const wasRefused = outcome instanceof ApiError && outcome.status < 500;
    check(wasRefused, `the door did not refuse ${person.email}, who was rejected`);
  }
};
