import { expect, test } from "vitest";
import { checkSettings, ipAddressProblems } from "../../src/cli/settings-check.ts";

const REQUIRED = { HACKDESK_SECRET: "x".repeat(32), PUBLIC_URL: "https://hack.example.org" };

test.each([
  [{ HACKDESK_SECRET: undefined }, "HACKDESK_SECRET is not set"],
  [{ HACKDESK_SECRET: "short" }, "HACKDESK_SECRET is wrong"],
  [{ PUBLIC_URL: undefined }, "PUBLIC_URL is not set"],
  [{ ALLOWED_ORIGINS: "site.test" }, "ALLOWED_ORIGINS.0 is wrong"],
  [{ SETUP_TOKEN: "short" }, "SETUP_TOKEN is wrong"],
  [{ COMPATIBLE_APIS: "lcs, lsc" }, "COMPATIBLE_APIS.1 is wrong"],
  [{ LCS_LINK_BASE: "https://elsewhere.test/{}" }, "LCS_LINK_BASE is wrong"],
  [{ LOS_ALTOS_VERIFIED_URL: "thanks.html" }, "LOS_ALTOS_VERIFIED_URL is wrong"],
  [{ GITHUB_CLIENT_ID: "id" }, "GitHub is half set up: GITHUB_CLIENT_SECRET is not set"],
  [{ MAIL_PROVIDER: "resend", MAIL_FROM: "team@example.com" }, "RESEND_API_KEY is not set"],
  [{ OIDC_PROVIDERS: "school" }, "OIDC_SCHOOL_ISSUER is not set"],
])("%j is named: %s", (values, problem) => {
  const { problems } = checkSettings({ ...REQUIRED, ...values });
  expect(problems).toContainEqual(expect.stringContaining(problem));
});

test("right settings pass, and a name that nothing reads is pointed out", () => {
  const values = {
    ...REQUIRED,
    COMPATIBLE_APIS: "lcs",
    LCS_LINK_BASE: "https://hack.example.org/magic/{}",
    OIDC_PROVIDERS: "school",
    OIDC_SCHOOL_ISSUER: "https://id.example.org",
    OIDC_SCHOOL_CLIENT_ID: "id",
    ALLOWED_ORIGIN: "https://site.test",
  };
  expect(checkSettings(values)).toEqual({
    problems: [],
    readyServices: ["OpenID Connect (school)"],
    unknownNames: ["ALLOWED_ORIGIN"],
  });
});

test("a secret that cannot be read back is taken to be right", () => {
  const values = {
    ...REQUIRED,
    LCS_LINK_BASE: "https://site.test/{}",
    OIDC_SCHOOL_LABEL: "School",
  };
  const unseen = ["ALLOWED_ORIGINS", "SETUP_TOKEN", "COMPATIBLE_APIS", "OIDC_PROVIDERS"];
  expect(checkSettings(values, unseen)).toMatchObject({ problems: [], unknownNames: [] });
});

test("a service at an IP address is named, since only local mode could call it", () => {
  const values = {
    MAILTRAIN_URL: "http://203.0.113.7:3000",
    RESEND_URL: "https://7.example.org",
    OIDC_PROVIDERS: "school",
    OIDC_SCHOOL_ISSUER: "https://[2001:db8::1]/realm",
  };
  const named = ipAddressProblems(values).map((problem) => problem.split(" ")[0]);
  expect(named.sort()).toEqual(["MAILTRAIN_URL", "OIDC_SCHOOL_ISSUER"]);
});
