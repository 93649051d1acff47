import { expect, it } from "vitest";
import { applicant, CONFIRMED, person } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import { data, faulty, said, site } from "./support.ts";

const q = (...terms) =>
  `q=${encodeURIComponent(JSON.stringify(terms.map(([param, operation, value]) => ({ param, operation, value }))))}`;

const YEAR = "application.general.graduationYear";

it("searches with every operation, in both forms", async () => {
  const { api, event, hacker, staff } = await site();
  const a = await hacker({ general: { graduationYear: 2027 } }, { email: "a@mail.uni.example" });
  const b = await hacker({ shortAnswer: { skills: ["Go"] }, other: { sendEmail: true } });
  const c = await applicant(event, {
    ...{ ...CONFIRMED, checkedInAt: 1, email: "c@mail.uni.example" },
    answers: { graduationYear: 2029, major: "Physics", country: "FR" },
  });
  const names = { [a.id]: "a", [b.id]: "b", [c.id]: "c" };
  const find = async (query, path = "search?model=hacker&") =>
    Object.values(await data(staff.get(`${api}/${path}${query}`)))
      .map(({ accountId }) => names[accountId])
      .join("");
  const atUni = ["email", "regex", ".+@mail.uni.example"];
  expect(await find(q(atUni), "search/hacker?")).toBe("ac");
  expect(await find(q(atUni, ["status", "equals", "Checked-in"]), "search/hacker?")).toBe("c");
  for (const [found, ...term] of [
    ["ab", "status", "in", ["Applied", "Withdrawn"]],
    ["c", "status", "ne", "Applied"],
    ["b", YEAR, "equals", 2028],
    ["ac", YEAR, "ne", 2028],
    ["bc", YEAR, "gte", 2028],
    ["ab", YEAR, "lte", 2028],
    ["c", YEAR, "ge", 2028],
    ["a", YEAR, "le", 2028],
    ["a", YEAR, "lt", 2028],
    ["ac", YEAR, "in", ["2027", "2029"]],
    ["b", "application.shortAnswer.skills", "in", ["Go", "Lisp"]],
    ["abc", "application.general.fieldOfStudy", "in", ["Physics"]],
    ["ab", "application.accommodation.shirtSize", "equals", "XXL"],
    ["c", "application.other.country", "equals", "France"],
    ["ab", "application.other.country", "regex", "^Cana"],
    ["b", "application.other.sendEmail", "equals", true],
    ["ac", "application.other.sendEmail", "ne", true],
    ["c", "age", "equals", 20],
    ["a", "_id", "in", [a.hackerId]],
  ]) {
    expect([term, await find(q(term))]).toEqual([term, found]);
  }
  expect(await find(`${q()}&sort=desc&sort_by=${YEAR}&expand=false`)).toBe("cba");
  expect(await find(`${q()}&limit=2&page=1`)).toBe("c");
  expect((await staff.get(`${api}/search/hacker?${q(["email", "equals", "x"])}`)).body).toEqual({
    message: "Query search successful. No results found.",
    data: {},
  });

  for (const [query, field] of [
    [`hacker?${q(["password", "equals", "x"])}`, "password"],
    [`hacker?${q(["email", "gte", "x"])}`, "email"],
    [`hacker?${q([YEAR, "regex", "2"])}`, YEAR],
    [`hacker?${q(["email", "regex", "(a"])}`, "email"],
    [`hacker?${q()}&limit=1001`, "limit"],
    [`account?${q()}`, "model"],
    ["hacker?q=nonsense", "q"],
    ["hacker?q={}", "q"],
    ["hacker", "q"],
  ]) {
    expect(await faulty(staff.get(`${api}/search/${query}`))).toEqual([field]);
  }
});

it("expands the account and the team", async () => {
  const { api, event, hacker, staff } = await site();
  const imani = await hacker();
  await ok(imani.post(`${event.url}/me/team`, { name: "Kites" }));
  const { body, text, usage } = await staff.get(`${api}/search?model=hacker&${q()}&expand=true`);
  expect(body.data).toMatchObject([
    {
      accountId: { _id: imani.id, firstName: "Imani", accountType: "Hacker" },
      teamId: { name: "Kites", members: [imani.hackerId] },
    },
  ]);
  expect([/password/i.test(text), usage.trips]).toEqual([false, 3]);
});

it("shows a sponsor only what consenting people share", async () => {
  const { api, event, hacker } = await site();
  const sponsor = await person({ role: "sponsor", event });
  const [open, closed] = [await hacker({ other: { shareWithSponsors: true } }), await hacker()];
  const { body, text } = await sponsor.get(`${api}/search/hacker?${q()}&expand=true`);
  const account = {
    id: open.id,
    _id: open.id,
    email: open.email,
    firstName: "Imani",
    lastName: "",
  };
  expect(body.data.map(({ accountId }) => accountId)).toEqual([account]);
  expect(body.data[0].application.general.school).toBe("Example University");
  expect(text).not.toMatch(/status|reviewer|ethnicity|question1|shirtSize/);
  expect(await data(sponsor.get(`${api}/account/${open.id}`))).toEqual(account);
  expect(await said(sponsor.get(`${api}/account/${closed.id}`))).toBe("404 Account not found");
  expect(await said(sponsor.get(`${api}/hacker/${closed.hackerId}`))).toBe("404 Hacker not found");
  for (const param of ["status", "gender", "reviewerComments"]) {
    const reply = sponsor.get(`${api}/search/hacker?${q([param, "equals", "x"])}`);
    expect(await faulty(reply)).toEqual([param]);
  }
});
