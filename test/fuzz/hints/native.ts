import { selfCheckPass } from "../../../src/core/features/health/pass.ts";
import { DAY } from "../../../src/platform/time.ts";
import { COMPLETE_ANSWERS, system } from "../../support/fixtures.ts";
import { PASSWORD, SETUP_TOKEN } from "../known.ts";
import { each } from "./shorthand.ts";

export async function hints({ people, things, flows }) {
  const { hacker, mate, loner, offered, waiting, minor, drafter, deleted, newcomer } = people;
  const { links } = things;
  const about = ({ registrationId }) => ({ params: { registration: registrationId } });
  const withToken = (token) => ({ as: "stranger", body: { token } });
  const application = { answers: COMPLETE_ANSWERS };
  const judging = { as: "judge", at: "contest", when: "during" };
  const ofDeployment = (segment, [, { id }]) => ({ known: { [segment]: [id] } });
  const selfCheck = await selfCheckPass.sign(system(), { id: "fuzz" }, Date.now() + 365 * DAY);
  return {
    "POST /health/self-check": withToken(selfCheck),
    "POST /auth/login": { body: { email: hacker.email } },
    "POST /auth/verify-email": { as: "unproven", body: { token: links.verify } },
    "POST /auth/verify-email/preview": { body: { token: links.verify } },
    "POST /auth/change-email/preview": { body: { token: links.change } },
    "POST /auth/verify-email/resend": { as: "unproven" },
    "POST /auth/change-email": { body: { currentPassword: PASSWORD } },
    "POST /auth/change-password": { body: { currentPassword: PASSWORD } },
    "POST /auth/change-email/confirm": { as: "loner", body: { token: links.change } },
    "POST /auth/reset-password": withToken(links.reset),
    "POST /auth/sign-in-link/confirm": withToken(links.signIn),
    "POST /auth/providers/*/sessions": () => ({ body: flows.signIn() }),
    "GET /auth/providers/*/callback": flows.inBrowser,
    "POST /auth/google-id-token": { body: { idToken: flows.idToken } },
    "POST /me/identities/flows": { body: { currentPassword: PASSWORD } },
    "POST /me/identities": () => ({ as: "loner", body: flows.link() }),
    "POST /me/erase": { as: "mate", body: { confirmEmail: mate.email, password: PASSWORD } },
    "POST /accounts/*/erase": {
      known: { "accounts/": [mate.id] },
      body: { confirmEmail: mate.email },
    },
    "PUT /accounts/*/email": { known: { "accounts/": [things.guest.accountId] } },
    ...each(["POST /role-bindings", "POST ~/role-bindings"], { body: { accountId: newcomer.id } }),
    "DELETE /role-bindings/*": ofDeployment("role-bindings/", things.bindings),
    "DELETE /invitations/*": ofDeployment("invitations/", things.invitations),
    "DELETE /api-tokens/*": ofDeployment("api-tokens/", things.apiTokens),
    "POST /invitations/preview": withToken(links.invitation),
    "POST /invitations/accept": { as: "newcomer", body: { token: links.invitation } },
    "POST /setup": {
      as: "stranger",
      body: { token: SETUP_TOKEN },
      first: "delete from role_bindings",
    },
    "POST /events": { as: "admin" },
    "POST ~/restore": { first: "update events set deleted_at = 1, is_current = 0" },
    "GET ~/public-counts": { query: { by: "school" } },
    "POST ~/guests": {
      known: { form: ["guest"], kind: ["guest"], answers: [{}] },
      body: { answers: { firstName: "Gil", lastName: "Guest" }, incomplete: true },
    },
    "POST ~/registrations/import": [{}, { query: { corrects: things.imported.id } }],
    "POST ~/phases": { body: { type: "spare" } },
    "DELETE ~/checkpoints/*": { query: { withScans: true } },
    "POST ~/presets": { body: { name: "lcs" }, at: "contest" },

    ...each(
      ["POST /guardian-consent", "POST /guardian-consent/preview"],
      withToken(links.guardian),
    ),
    "POST /guardian-consent/waiting": withToken(links.guardianList),
    ...each(["PUT ~/me/registration", "PATCH ~/me/registration"], { as: "drafter" }),
    ...each(["PUT ~/me/registration/files/*", "DELETE ~/me/registration/files/*"], {
      as: "drafter",
    }),
    "POST ~/me/registration/files/*/upload-url": { as: "drafter" },
    "POST ~/me/registration/submit": { as: "drafter", body: application },
    "POST ~/me/registration/withdraw": { as: "waiting" },
    "POST ~/me/registration/guardian-consent/resend": { as: "minor" },
    "POST ~/registrations/*/guardian-consent/resend": about(minor),
    "POST ~/registrations/*/withdraw": about(waiting),
    "POST ~/registrations/*/restore": about(deleted),
    "POST ~/applications": { as: "stranger", body: { form: "spare" } },
    "PUT /signed-files/*": { params: { token: things.upload } },
    ...each(["POST ~/registrations", "POST ~/walk-ins"], { body: application }),

    "POST ~/me/team": { as: "loner" },
    "POST ~/me/team/join": { as: "loner", body: { code: things.team.code } },
    "POST ~/me/entry": { as: "newcomer", at: "contest" },
    "POST ~/teams/*/members": { body: { registrationId: loner.registrationId } },
    "DELETE ~/me/team/members/*": about(mate),

    ...each(
      ["PATCH ~/registrations/*/review", "POST ~/registrations/*/review/skip"],
      about(waiting),
    ),
    ...each(["PUT ~/registrations/*/decision", "PUT ~/registrations/*/status"], about(waiting)),
    "POST ~/me/rsvp": { as: "offered" },
    "POST ~/me/waitlist": { as: "loner" },
    "POST ~/attendees/*/admit": about(offered),
    ...each(
      ["delete", "decide", "edit"].map((act) => `POST ~/registrations/bulk-${act}`),
      { body: { filter: { field: "id", op: "eq", value: drafter.registrationId } } },
    ),
    "POST ~/registrations/bulk-edit": {
      body: { savedFilter: "everyone", set: { staffNotes: "Hi" } },
    },
    "GET ~/shared-registrations/*": { as: "sponsor" },
    "POST ~/mail/sends": [{ savedFilter: "everyone" }, { recipients: [{ email: mate.email }] }].map(
      (body) => ({ body }),
    ),
    "POST ~/me/mail": { as: "admin" },
    ...each(["GET /unsubscribe", "POST /unsubscribe"], { query: { token: things.unsubscribe } }),
    "POST /resubscribe": withToken(things.unsubscribe),
    "POST ~/me/slack-conversations": { body: { email: mate.email } },
    "POST /discord/callback": () => ({ as: "loner", body: flows.discord() }),
    "POST ~/discord/verifications": { body: { email: loner.email } },

    ...each(["GET ~/me/project", "PATCH ~/me/project"], { at: "contest", when: "during" }),
    ...each(["GET ~/projects/*", "PATCH ~/projects/*"], { as: "admin", at: "contest" }),
    "POST ~/judging/next": judging,
    ...each(["POST ~/judging/judgements", "POST ~/judging/skips"], {
      ...judging,
      body: { projectId: things.projectToJudge.id },
    }),
    ...each(
      [
        "GET ~/leaderboard",
        "PUT ~/leaderboard",
        "GET ~/standings",
        "GET ~/projects",
        "GET ~/entrants",
        "PATCH ~/standings",
      ],
      {
        as: "admin",
        at: "contest",
        when: "after",
      },
    ),
    "PUT ~/phase-order": { body: { phaseIds: things.phases.map(({ id }) => id) } },
    "GET /phases/*/participation-ids": { query: { ids: hacker.registrationId } },
  };
}
