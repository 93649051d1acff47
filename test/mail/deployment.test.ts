import { afterEach, expect, it, vi } from "vitest";
import { applicant, newEvent, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { jobsSettled, mailTo } from "../support/jobs.ts";
import { restoreSettings } from "../support/settings.ts";
import { NEWS, named, saveTemplate, sendAndWait } from "./helpers.ts";
import { resendError, useResend } from "./providers.ts";

const MAIL = "/api/v1/mail";

afterEach(restoreSettings);

it("lists, shows and previews the deployment's templates, which an event's own hide", async () => {
  const [admin, event] = [await theAdmin(), await newEvent()];
  await ok(admin.put(`${MAIL}/templates/news`, NEWS));
  await saveTemplate(event, "news", { ...NEWS, subject: "Ours" });
  const sources = async (url) =>
    (await ok(admin.get(`${url}/templates`))).items.map(({ name, source }) => `${name} ${source}`);
  expect(await sources(MAIL)).toEqual(
    expect.arrayContaining(["news deployment", "sign-in builtIn"]),
  );
  expect(await sources(`${event.url}/mail`)).toContain("news event");
  expect((await ok(admin.get(`${MAIL}/templates/news`))).content).toMatchObject(NEWS);

  const { items: tags } = await ok(stranger.get(`${MAIL}/merge-tags`));
  expect(tags.map(({ name }) => name)).toContain("firstName");
  const { text } = await ok(admin.post(`${MAIL}/templates/news/preview`, {}));
  expect(text).toContain("Hi ~firstName goes here~.");
});

it("lists the deployment's failed mail, and retries one or all of it", async () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const [admin, to] = [await theAdmin(), uniqueEmail()];
  useResend().trouble = () => resendError(422, "validation_error");
  await ok(admin.post(`${MAIL}/tests`, { to, templates: ["sign-in", "accepted", "rejected"] }));
  await jobsSettled();
  const { items } = await ok(admin.get(`${MAIL}/deliveries?status=failed`));
  expect(items.map((delivery) => delivery.to)).toEqual([to, to, to]);

  restoreSettings();
  await ok(admin.post(`/api/v1/jobs/${items[0].id}/retry`));
  expect(await mailTo(to)).toHaveLength(1);
  expect(await ok(admin.post("/api/v1/jobs/retry"))).toEqual({ dryRun: false, retried: 2 });
  expect(await mailTo(to)).toHaveLength(3);
});

it("shows how far one send has come", async () => {
  const event = await newEvent();
  await saveTemplate(event, "news");
  const recipients = named(await applicant(event), await applicant(event));
  const { id } = await sendAndWait(event, { template: "news", recipients });
  expect(await ok(event.organizer.get(`${event.url}/mail/sends/${id}`))).toMatchObject({
    template: "news",
    progress: { pending: 0, sent: 2, skipped: 0, failed: 0 },
  });
});
