import { expect, it } from "vitest";
import { grade } from "../review/support.ts";
import { counts } from "../search/support.ts";
import { applicant, applicants, CONFIRMED, newEvent, theAdmin } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { exported, importFile, sendExport } from "../transfer/helpers.ts";

it("leaves counts, statistics and every export working", async () => {
  const event = await newEvent();
  const answers = { shareWithSponsors: true };
  const [gone, staying] = await applicants(event, 2, () => ({
    ...CONFIRMED,
    answers,
    checkedInAt: Date.now(),
  }));
  await grade(event, gone, 3);
  await ok(gone.post("/api/v1/me/erase", { confirmEmail: gone.email }));

  expect(await ok(counts(event.organizer, event, { by: ["status"] }))).toMatchObject({
    items: [{ values: { status: "checkedIn" }, count: 2 }],
  });
  const { funnel } = await ok(event.organizer.get(`${event.url}/statistics`));
  expect(funnel).toMatchObject({ submitted: 2, confirmed: 2, checkedIn: 2 });
  expect((await ok(event.organizer.get(`${event.url}/ranks`))).items).toHaveLength(2);

  const [erased, whole] = await exported(event);
  expect(erased).toMatchObject({ id: gone.registrationId, status: "checkedIn", firstName: null });
  expect(whole).toMatchObject({ email: staying.email, firstName: "Ada" });
  for (const audience of ["sponsor", "mlh"]) {
    expect((await exported(event, { audience })).map(({ email }) => email)).toEqual([
      staying.email,
    ]);
  }
  expect(await outcome(event.organizer.get(`${event.url}/resume-book`))).toBe("200");

  const report = await importFile(await newEvent(), (await sendExport(event)).bytes);
  expect(report.counts).toMatchObject({ created: 1, failed: 1 });
  expect(report.errors).toMatchObject([{ field: "email", code: "erased" }]);
});

it("gives someone their data from an event that has been deleted", async () => {
  const event = await newEvent();
  const hacker = await applicant(event);
  await ok((await theAdmin()).delete(event.url));
  const { registrations } = await ok(hacker.get("/api/v1/me/data"));
  expect(registrations).toMatchObject([{ id: hacker.registrationId }]);
});
