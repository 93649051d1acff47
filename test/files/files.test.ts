import { describe, expect, it } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/platform/time.ts";
import { mine, statusOf, submit } from "../support/applying.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { applicant, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { client, ok, outcome, stranger, tally } from "../support/http.ts";
import { HOURLY, jobsSettled, runCron } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";

const pdf = (text = "") => `%PDF-1.7\n${text}\n%%EOF`;
const put = (who, url, raw = pdf()) =>
  who.put(url, undefined, { raw, headers: { "content-type": "application/pdf" } });
const resumeAt = (event) => `${mine(event)}/files/resume`;

async function objectCount(event) {
  await jobsSettled();
  return (await env.FILES.list({ prefix: `events/${event.id}/` })).objects.length;
}

describe("a resume", () => {
  it("starts a draft, comes back as sent, and leaves no object once replaced or deleted", async () => {
    const event = await newEvent();
    const hacker = await person();
    const url = resumeAt(event);
    expect((await put(hacker, url, pdf("first"))).usage.trips).toBe(3);
    expect(await tally([1, 2, 3].map(() => put(hacker, url, pdf("next"))))).toEqual({ 200: 3 });
    expect(await objectCount(event)).toBe(1);
    expect((await hacker.get(url)).text).toBe(pdf("next"));
    const { files } = (await statusOf(hacker, event)).registration;
    expect(Object.keys(files.resume)).toEqual(["name", "size", "uploadedAt"]);

    await ok(hacker.delete(url));
    expect(await objectCount(event)).toBe(0);
    expect(await outcome(hacker.get(url))).toBe("404 file_not_found");
    expect(await outcome(hacker.delete(url))).toBe("404 file_not_found");
  });

  it("is a PDF by its content, of at most 5,000,000 bytes", async () => {
    const event = await newEvent();
    const hacker = await person();
    const send = (raw) => outcome(put(hacker, resumeAt(event), raw));
    expect(await send("<html>%PDF-1.7")).toBe("415 not_a_pdf");
    expect(await send("")).toBe("415 not_a_pdf");
    expect(await send(pdf().padEnd(5_000_001))).toBe("413 body_too_large");
    expect(await objectCount(event)).toBe(0);
    expect(await send(pdf().padEnd(5_000_000))).toBe("200");
  });

  it("keeps its name as text", async () => {
    const event = await newEvent();
    const hacker = await person();
    const name = encodeURIComponent('../李明 "cv"\r\nX: y.exe');
    await ok(put(hacker, `${resumeAt(event)}?name=${name}`));
    expect((await hacker.get(resumeAt(event))).headers.get("content-disposition")).toBe(
      `attachment; filename="__ cvX y.exe.pdf"; filename*=UTF-8''%E6%9D%8E%E6%98%8E%20cvX%20y.exe.pdf`,
    );
  });

  it("locks with the application, while a waiver is taken after the deadline", async () => {
    const event = await newEvent({ applicationsCloseAt: fromNow(HOUR) });
    const hacker = await person();
    await ok(put(hacker, resumeAt(event)));
    await ok(submit(hacker, event));
    expect(await outcome(put(hacker, resumeAt(event)))).toBe("409 registration_locked");
    expect(await outcome(hacker.delete(resumeAt(event)))).toBe("409 registration_locked");
    advanceClock(2 * HOUR);
    await ok(put(hacker, `${mine(event)}/files/waiver`));
    expect(await objectCount(event)).toBe(2);
  });

  it("reaches reviewers unless review is blind, and sponsors only by consent", async () => {
    const event = await newEvent();
    await env.DB.prepare("insert into custom_roles (id, name, grants) values ('1', ?, ?)")
      .bind("marker", JSON.stringify([{ action: "reviews:write", reach: "all" }]))
      .run();
    const reviewer = await person({ role: "marker", event });
    const sponsor = await person({ role: "sponsor", event });
    const answers = { shareWithSponsors: true };
    const people = [{ answers }, {}, { answers, submittedAt: null }, { answers, withdrawnAt: 1 }];
    const urls = [];
    for (const facts of people) {
      const { registrationId } = await applicant(event, facts);
      urls.push(`${event.url}/registrations/${registrationId}/files/resume`);
    }
    urls.push(urls[0].replace("resume", "waiver"));
    for (const url of urls) await ok(put(event.organizer, url));
    const reach = (who) => Promise.all(urls.map(async (url) => (await who.get(url)).status));

    expect(await reach(event.organizer)).toEqual([200, 200, 200, 200, 200]);
    expect(await reach(sponsor)).toEqual([200, 404, 404, 404, 404]);
    expect(await reach(reviewer)).toEqual([200, 200, 404, 404, 404]);
    await ok(event.organizer.patch(event.url, { settings: { blindReview: true } }));
    expect(await reach(reviewer)).toEqual([404, 404, 404, 404, 404]);
  });
});

it("lets staff delete a locked file, at their own event only, with an audit row", async () => {
  const [event, other] = [await newEvent(), await newEvent()];
  const hacker = await applicant(event);
  const path = `/registrations/${hacker.registrationId}/files/resume`;
  await ok(put(event.organizer, event.url + path));

  expect(await outcome(other.organizer.delete(other.url + path))).toBe(
    "404 registration_not_found",
  );
  expect(await outcome(event.organizer.delete(event.url + path))).toBe("204");
  expect(await outcome(event.organizer.delete(event.url + path))).toBe("404 file_not_found");
  expect(await objectCount(event)).toBe(0);
  expect((await statusOf(hacker, event)).registration.files).toEqual({});
  const { items } = await ok(event.organizer.get(`${event.url}/audit-trail?action=registration`));
  expect(items.map(({ details }) => details.fields)).toEqual([["files.resume"], ["files.resume"]]);
});

it("sweeps up week-old objects that no row names, and no others", async () => {
  const event = await newEvent();
  const hacker = await person();
  await ok(put(hacker, resumeAt(event)));
  await env.DB.prepare("update registrations set deleted_at = 1 where account_id = ?")
    .bind(hacker.id)
    .run();
  const kept = [`named/${event.id}/kept`, "events/of-another-database/resumes/a.pdf", "notes.txt"];
  const orphans = [`events/${event.id}/resumes/lost.pdf`, `named/${event.id}/lost`];
  await env.DB.prepare(
    `insert into named_files (event_id, bucket, name, key, media_type, size, uploaded_at)
     values (?, 'logos', 'a.png', ?, 'image/png', 1, 1)`,
  )
    .bind(event.id, kept[0])
    .run();
  for (const key of [...kept, ...orphans]) await env.FILES.put(key, "x");
  const stored = async () => (await env.FILES.list()).objects.map(({ key }) => key);
  const before = await stored();

  advanceClock(6 * DAY);
  await runCron(HOURLY);
  expect(await stored()).toEqual(before);
  advanceClock(2 * DAY);
  await runCron(HOURLY);
  expect(await stored()).toEqual(before.filter((key) => !orphans.includes(key)));
});

describe("a signed URL", () => {
  const sign = async (who, url, direction) => (await ok(who.post(`${url}/${direction}-url`))).url;

  it("needs no credential, works one way only, and expires", async () => {
    const event = await newEvent();
    const hacker = await person();
    const upload = await sign(hacker, resumeAt(event), "upload");
    expect(upload).toMatch(/^https:\/\//);
    await ok(put(stranger, upload, pdf("signed")));
    const download = await sign(hacker, resumeAt(event), "download");
    expect((await stranger.get(download)).text).toBe(pdf("signed"));

    expect(await outcome(stranger.get(upload))).toBe("401 invalid_token");
    expect(await outcome(put(stranger, download))).toBe("401 invalid_token");
    const asCredential = client(download.split("/").at(-1)).get(`${event.url}/me`);
    expect(await outcome(asCredential)).toBe("401 invalid_token");
    await ok(submit(hacker, event));
    expect(await outcome(put(stranger, upload))).toBe("409 registration_locked");
    advanceClock(16 * MINUTE);
    expect(await outcome(stranger.get(download))).toBe("401 token_expired");
  });

  it.each([
    ["signs out", (who) => ok(who.post("/api/v1/auth/logout")), "401 token_revoked"],
    [
      "is banned",
      ({ id }) => env.DB.prepare("update accounts set banned_at = 1 where id = ?").bind(id).run(),
      "401 account_banned",
    ],
  ])("dies when its holder %s", async (_, end, refusal) => {
    const event = await newEvent();
    const hacker = await person();
    await ok(put(hacker, resumeAt(event)));
    const upload = await sign(hacker, resumeAt(event), "upload");
    const download = await sign(hacker, resumeAt(event), "download");
    await end(hacker);
    expect(await tally([stranger.get(download), put(stranger, upload)])).toEqual({ [refusal]: 2 });
  });

  it("dies with the API token that made it", async () => {
    const [event, admin] = [await newEvent(), await theAdmin()];
    const url = `${event.url}/registrations/${(await applicant(event)).registrationId}/files/resume`;
    await ok(put(event.organizer, url));
    const tokens = `${event.url}/api-tokens`;
    const { id, token } = await ok(admin.post(tokens, { name: "Bot", roles: ["organizer"] }));
    const download = await sign(client(token), url, "download");
    expect(await outcome(stranger.get(download))).toBe("200");
    await ok(admin.delete(`${tokens}/${id}`));
    expect(await outcome(stranger.get(download))).toBe("401 invalid_token");
  });

  it("dies for a sponsor when the applicant takes their consent back", async () => {
    const event = await newEvent();
    const hacker = await applicant(event, { answers: { shareWithSponsors: true } });
    const url = `${event.url}/registrations/${hacker.registrationId}/files/resume`;
    await ok(put(event.organizer, url));
    const download = await sign(await person({ role: "sponsor", event }), url, "download");
    expect(await outcome(stranger.get(download))).toBe("200");
    await ok(hacker.patch(mine(event), { answers: { shareWithSponsors: false } }));
    expect(await outcome(stranger.get(download))).toBe("404 registration_not_found");
  });
});
