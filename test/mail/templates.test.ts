import { describe, expect, it } from "vitest";
import { createEvent } from "../../src/core/workflows/events/manage.ts";
import { applicant, newEvent, person, system, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import { NEWS, named, post, saveTemplate } from "./helpers.ts";

describe("mail templates", () => {
  it("prefers the event's wording, then the deployment's, then the built-in one", async () => {
    const [event, admin] = [await newEvent(), await theAdmin()];
    const url = `${event.url}/mail/templates/declined`;
    const source = async () => (await ok(event.organizer.get(url))).source;
    await ok(admin.put("/api/v1/mail/templates/declined", NEWS));
    await saveTemplate(event, "declined");
    expect(await source()).toBe("event");
    await ok(event.organizer.delete(url));
    expect(await source()).toBe("deployment");
    expect(await outcome(event.organizer.delete("/api/v1/mail/templates/declined"))).toBe(
      "403 forbidden",
    );
    await ok(admin.delete("/api/v1/mail/templates/declined"));
    expect(await source()).toBe("builtIn");
  });

  it("takes an event's first templates from its presets, the earlier winning", async () => {
    const preset = (subject) => ({ forms: [], templates: { news: { ...NEWS, subject } } });
    await createEvent(system(), { slug: "preset", name: "P" }, [preset("first"), preset("second")]);
    const { content } = await ok(
      (await theAdmin()).get("/api/v1/events/preset/mail/templates/news"),
    );
    expect(content.subject).toBe("first");
  });

  it.each([
    ["unclosed", "{% if firstName %}"],
    ["an include", "{% include 'package.json' %}"],
    ["a loop", "{% for i in (1..9) %}x{% endfor %}"],
    ["unescaped output", "{{ firstName | raw }}"],
    ["a huge range", "{{ (1..999999999) | size }}"],
    ["growth", `{{ 'aaaaaaaaaa'${" | replace: 'a', 'aaaaaaaaaa'".repeat(9)} }}`],
  ])("refuses Liquid that is %s", async (_, html) => {
    const event = await newEvent();
    const { body } = await event.organizer.put(`${event.url}/mail/templates/news`, {
      ...NEWS,
      html,
    });
    expect(body.errors).toMatchObject([{ field: "html" }]);
  });

  it("keeps users' text as text, and shows a deadline in the event's zone", async () => {
    const event = await newEvent({
      timeZone: "America/Toronto",
      rsvpDeadlineAt: "2026-11-02T04:59:00Z",
    });
    const content = {
      subject: "{{ firstName }}",
      body: "{{ rsvpDeadline }}",
      html: "<i>{{ firstName }}</i>",
    };
    await saveTemplate(event, "news", content);
    const who = await applicant(event, { answers: { firstName: "<a>\r\nBcc: x" } });
    await ok(post(event, { template: "news", recipients: named(who) }));
    expect(await mailTo(who.email)).toMatchObject([
      {
        subject: "<a> Bcc: x",
        text: "Sunday, November 1, 2026 at 11:59 PM EST\n",
        html: "<i>&lt;a&gt;\r\nBcc: x</i>",
      },
    ]);
  });

  it("leaves a template with a one-time link to the deployment's admins", async () => {
    const [event, admin] = [await newEvent(), await theAdmin()];
    const content = { subject: "Reset", body: "Here, {{ firstName }}: {{ link }}" };
    const staff = [await person({ role: "admin", event }), await person({ role: "organizer" })];
    for (const who of staff) {
      expect(await outcome(who.put(`${event.url}/mail/templates/reset-password`, content))).toBe(
        "403 forbidden",
      );
    }
    const url = "/api/v1/mail/templates/reset-password";
    expect(await outcome(admin.put(url, { ...content, body: "No link." }))).toBe(
      "400 invalid_input",
    );
    await ok(admin.put(url, content));

    const who = await person({ profile: { firstName: "Grace" } });
    const byHand = admin.post(`${event.url}/mail/sends`, {
      template: "reset-password",
      recipients: named(who),
    });
    expect(await outcome(byHand)).toBe("403 template_carries_link");
    await ok(stranger.post("/api/v1/auth/forgot-password", { email: who.email }));
    const token = await linkTokenFor(who.email, "reset-password");
    expect((await mailTo(who.email))[0].text).toMatch(new RegExp(`^Here, Grace: .*${token}`));
  });

  it("previews a draft or a person's mail, with no real link", async () => {
    const event = await newEvent();
    const preview = (name, body) =>
      ok(event.organizer.post(`${event.url}/mail/templates/${name}/preview`, body));
    const draft = { subject: "{{ room }}", body: "{{ firstName }}" };
    expect(await preview("new", { draft })).toMatchObject({
      subject: "~room goes here~",
      text: "~firstName goes here~\n",
    });
    const { registrationId } = await applicant(event);
    expect((await preview("sign-in", { registrationId })).text).toMatch(
      /^Hi Ada,[^#]*\/links\/example\n$/,
    );
  });

  it("sends a test of every template", async () => {
    const event = await newEvent();
    await saveTemplate(event, "news", {
      ...NEWS,
      body: "{{ FIRST_NAME }}",
      tags: { FIRST_NAME: "{{ firstName }}" },
    });
    const { templates } = await ok(event.organizer.post(`${event.url}/mail/tests`));
    const mail = await mailTo(event.organizer.email);
    expect(templates).toEqual(expect.arrayContaining(["news", "accepted", "sign-in"]));
    expect(mail).toHaveLength(templates.length);
    expect(mail.filter(({ text }) => text.startsWith("~FIRST_NAME goes here~"))).toHaveLength(1);
    expect(JSON.stringify(mail)).not.toContain("#token=");
  });
});
