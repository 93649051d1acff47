import { beforeAll, describe, expect, it } from "vitest";
import { CONFIRMED, crowd, newEvent } from "../../support/fixtures.ts";
import { ok, outcome, send, stranger } from "../../support/http.ts";
import { mailTo } from "../../support/jobs.ts";
import { env } from "../../support/workerd.ts";
import { lcsEvent, said } from "./support.ts";

let [lcs, ann, bo, cy, draft] = [];

beforeAll(async () => {
  lcs = await lcsEvent();
  ann = await lcs.hacker({
    answers: { firstName: "Ann", shirtSize: "M", gender: "F", graduationYear: 2029 },
    ...CONFIRMED,
    checkedInAt: 1,
  });
  bo = await lcs.hacker({
    answers: { firstName: "Bo", shirtSize: "M", gender: "F" },
    extras: { tags: ["x", "y"] },
  });
  cy = await lcs.hacker({
    answers: { firstName: "Cy", shirtSize: "L" },
    form: "mlh",
    staffExtras: { votes: 2, votes_from: ["a@example.com"] },
  });
  draft = await lcs.hacker({ answers: { firstName: "Di", shirtSize: "M" }, submittedAt: null });
});

const aggregate = (who, query, more) => lcs.call("/read", who, { query, aggregate: true, ...more });

describe("reading", () => {
  it("runs an organiser's filter over the user objects", async () => {
    for (const [query, people] of [
      [{ email: ann.email.toUpperCase() }, [ann]],
      [{ registration_status: "registered" }, [bo, cy]],
      [
        { $and: [{ registration_status: "registered" }, { votes_from: { $ne: "a@example.com" } }] },
        [bo],
      ],
      [{ $or: [{ votes: { $gt: 1 } }, { tags: "y" }] }, [bo, cy]],
      [{ first_name: { $regex: "^[ab]", $options: "i" } }, [ann, bo]],
      [{ first_name: "Di" }, [draft]],
      [{ grad_year: "2029", "day_of.checkIn": true }, [ann]],
      [{ "role.director": true }, [lcs.director]],
      [{}, [lcs.organizer, lcs.director, ann, bo, cy, draft]],
    ]) {
      const found = (await lcs.find(query)).map(({ email }) => email);
      expect(found.sort(), JSON.stringify(query)).toEqual(people.map(({ email }) => email).sort());
    }
    expect(JSON.stringify(await lcs.find({}))).not.toMatch(/token|password|_id":"[0-9a-f]/);
  });

  it("gives everyone else themselves, and a stranger nothing", async () => {
    expect(await lcs.find({ email: ann.email }, bo)).toEqual([await lcs.own(bo)]);
    expect(await lcs.find(undefined)).toEqual([await lcs.own(lcs.director)]);
    expect((await lcs.call("/read", bo)).usage.trips).toBe(1);
    expect(await said(lcs.call("/read", null, { query: {} }))).toContain("403");
    expect(await said(lcs.call("/read", { token: "junk" }, { query: {} }))).toContain("403");
  });

  it("runs the admin page's pipelines", async () => {
    const run = async (pipeline) => (await ok(aggregate(lcs.director, pipeline))).body;
    const $match = { registration_status: { $ne: "unregistered" } };
    expect(
      await run([
        { $match },
        { $group: { _id: { size: "$shirt_size" }, count: { $sum: 1 } } },
        { $sort: { count: -1 } },
      ]),
    ).toEqual([
      { _id: { size: "M" }, count: 2 },
      { _id: { size: "L" }, count: 1 },
    ]);
    expect(
      await run([
        { $match },
        { $addFields: { tag: { $arrayElemAt: ["$tags", 1] } } },
        { $sort: { tag: -1 } },
        { $limit: 1 },
        { $project: { tag: 1, email: 1 } },
      ]),
    ).toEqual([{ tag: "y", email: bo.email }]);
    expect(await run([{ $unwind: "$tags" }, { $count: "n" }])).toEqual([{ n: 2 }]);
    const nested = [
      { $limit: 1 },
      { $set: { "day_of.copy": "$day_of" } },
      { $project: { day_of: 1 } },
    ];
    expect(await run(nested)).toEqual([{ day_of: { checkIn: false, copy: { checkIn: false } } }]);
  });

  it("refuses scripts, other collections and runaway work", async () => {
    const tenfold = { $addFields: { email: Array(10).fill("$email") } };
    for (const [pipeline, named] of [
      [[{ $match: { $where: "true" } }], "$where"],
      [[{ $lookup: { from: "accounts" } }], "$lookup"],
      [[{ $project: { n: { $range: [0, 1e9] } } }], "$range"],
      [[{ $set: { "constructor.prototype.x": 1 } }], "cannot name a field"],
      [[{ $sort: 3 }], "$sort"],
      [
        [
          { $set: { size: "$email" } },
          { $set: { size: Array(1000).fill("$size") } },
          { $set: { size: Array(9000).fill("$size") } },
        ],
        "too much work",
      ],
      [Array(12).fill(tenfold), "too much work"],
    ]) {
      const answer = await said(aggregate(lcs.director, pipeline));
      expect([answer.slice(0, 3), answer]).toEqual(["400", expect.stringContaining(named)]);
    }
    expect(await said(aggregate(bo, [{ $match: {} }]))).toContain("400");
  });

  it("lets SQL narrow by a leading $match", async () => {
    const big = await lcsEvent();
    await crowd(big, 500);
    const { email } = await big.hacker();
    const { body, usage } = await big.call("/read", big.director, {
      aggregate: true,
      query: [{ $match: { email } }],
    });
    expect([body.body.length, usage.trips]).toEqual([1, 2]);
    expect(usage.read).toBeLessThan(150);
  });
});

describe("public counts", () => {
  const row = (shirt_size, gender, total) => ({ _id: { shirt_size, gender }, total });

  it("take all three forms, and leave out the unregistered", async () => {
    const fields = ["shirt-size", "gender"];
    for (const [who, query, more] of [
      [bo, fields],
      [null, { fields }],
      [lcs.director, {}, { fields }],
    ]) {
      expect((await ok(aggregate(who, query, more))).body).toEqual([
        row("M", "F", 2),
        row("L", "", 1),
      ]);
    }
    expect((await ok(aggregate(null, fields, { just_here: true }))).body).toEqual([
      row("M", "F", 1),
    ]);
    const eight =
      "major shirt_size dietary_restrictions school grad_year gender level_of_study ethnicity";
    expect((await ok(aggregate(null, eight.split(" ")))).body).toHaveLength(3);
    expect(await said(aggregate(null, ["first_name"]))).toContain("400");
  });

  it("show a newcomer at once while the event is small", async () => {
    const small = await lcsEvent();
    for (const total of [1, 2]) {
      await small.hacker();
      const { body } = await ok(small.call("/read", null, { query: ["major"], aggregate: true }));
      expect(body).toEqual([{ _id: { major: "" }, total }]);
    }
  });

  it("are throttled by IP address", async () => {
    const ask = (ip) =>
      stranger.get(`${lcs.url}/public-counts?by=major`, { headers: { "cf-connecting-ip": ip } });
    await ok(ask("192.0.2.1"));
    await env.DB.exec("update throttles set count = 5000 where key like 'count-ip:%'");
    expect([await outcome(ask("192.0.2.1")), await outcome(ask("192.0.2.2"))]).toEqual([
      "429 throttled",
      "200",
    ]);
    await env.DB.exec("delete from throttles");
  });

  it("leave out small groups, and exist only by the event's choice", async () => {
    const event = await newEvent({ presets: ["lcs", "mlh"] });
    await crowd(event, 5, { major: "Maths" });
    await crowd(event, 4, { major: "Music" });
    const count = ({ slug }) =>
      send("POST", `/e/${slug}/read`, { body: { aggregate: true, query: ["major"] } });
    expect((await ok(count(event))).body).toEqual([{ _id: { major: "Maths" }, total: 5 }]);
    expect((await ok(stranger.get(`${event.url}/public-counts?by=major`))).items).toEqual([
      { answers: { major: "Maths" }, count: 5 },
    ]);
    const plain = await newEvent();
    expect(await said(count(plain))).toContain("400");
    expect(await outcome(stranger.get(`${plain.url}/public-counts?by=major`))).toBe(
      "400 unknown_field",
    );
  });
});

describe("mail", () => {
  const mail = (who, body) =>
    said(lcs.call("/send-emails", who, { template: "submitted", ...body }));

  it("goes to oneself, to recipients with their links, and by query", async () => {
    expect(await mail(draft, { recipients: [draft.email] })).toBe("200 Success!");
    const links = ["https://site.example/one", "https://site.example/two"];
    expect(await mail(lcs.director, { recipients: [ann.email, bo.email], links, query: {} })).toBe(
      "200 Success!",
    );
    expect(await mail(lcs.director, { query: { "role.organizer": true } })).toBe("200 Success!");
    expect((await mailTo(bo.email))[0].text).toContain(links[1]);
    const counts = [];
    for (const { email } of [draft, ann, cy, lcs.organizer])
      counts.push((await mailTo(email)).length);
    expect(counts).toEqual([1, 1, 0, 1]);
  });

  it("refuses each class of error with a 400", async () => {
    const recipients = [cy.email];
    for (const [who, body] of [
      [bo, { recipients }],
      [bo, { query: {} }],
      [lcs.director, {}],
      [lcs.director, { recipients: [] }],
      [lcs.director, { recipients, template: "../missing" }],
      [lcs.director, { recipients, links: ["a", "b"] }],
      [lcs.director, { query: {}, links: ["a"] }],
      [lcs.director, { query: { $nope: 1 } }],
      [lcs.director, { query: { first_name: "Nobody" } }],
    ]) {
      expect(await mail(who, body), JSON.stringify(body)).toMatch(/^400 /);
    }
    expect(await mailTo(cy.email)).toEqual([]);
  });
});
