// Outside this repository, import from "hackdesk/sdk".
import { createProvider, type ProviderRequest } from "../../src/sdk/index.ts";

const SEATS_PER_ROOM = 20;

/** Seats everyone who has a score, the best first. */
async function seats({ phase }: ProviderRequest): Promise<Map<string, object>> {
  const { items } = await phase.participations();
  const ranked = items
    .flatMap(({ registrationId, prevData: { applicationScore } }) =>
      typeof applicationScore === "number" ? [{ registrationId, applicationScore }] : [],
    )
    .sort((a, b) => b.applicationScore - a.applicationScore);
  return new Map(
    ranked.map(({ registrationId }, index) => [
      registrationId,
      {
        room: `Room ${Math.floor(index / SEATS_PER_ROOM) + 1}`,
        number: (index % SEATS_PER_ROOM) + 1,
      },
    ]),
  );
}

export default {
  fetch(request: Request, env: { HACKDESK_URL: string }): Promise<Response> {
    const outputs = [{ name: "seat", endpoint: "/seats", values: seats }];
    return createProvider({ baseUrl: env.HACKDESK_URL, outputs })(request);
  },
};
