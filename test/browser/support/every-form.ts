import { sees } from "./acting.ts";
import { accept, applicant, inHours, mailedLink, newEvent } from "./applicants.ts";
import { ADMIN, signedUp, unique } from "./browser.ts";

/** An event with something in each list, and people in each state that has a form. */
export async function filledEvent() {
  const event = await newEvent({ startsAt: inHours(-2), settings: { prizeTracks: ["Games"] } });
  const { admin, at } = event;
  const [applied, offered, maker] = [
    await applicant(event),
    await applicant(event),
    await applicant(event),
  ];
  for (const person of [offered, maker]) await accept(event, person);
  await maker.api.submitOwnRsvp({ ...at, body: { attending: true } });
  await maker.api.createOwnTeam(at);
  await maker.api.updateOwnProject({ ...at, body: { title: "Kite" } });
  await admin.createAnnouncement({ ...at, body: { text: "Lunch is here." } });
  await admin.saveFilter({ ...at, savedFilter: "all", body: { filter: { and: [] } } });
  const invited = `${unique("invited")}@example.com`;
  await admin.createEventInvitations({ ...at, body: { emails: [invited], roles: ["volunteer"] } });
  const upcoming = await newEvent({ applicationsOpenAt: inHours(24) });
  const [newcomer, leaver] = [await signedUp(), await signedUp()];
  const invitation = await mailedLink(invited, "invitation");
  const confirmation = await mailedLink(leaver.email, "verify-email");
  return {
    ...event,
    applied,
    offered,
    maker,
    newcomer,
    leaver,
    invitation,
    confirmation,
    upcoming,
  };
}

const NOTHING_TO_TYPE = "It has no control to type in.";

/**
 * How to reach each form, by the source file that holds it: who opens which page, what they press
 * there, and the form's own button. A form that takes no typing has the reason in its place.
 */
export function everyForm({ home, applied, offered, maker, newcomer, leaver, ...more }) {
  const as = ({ email }, path, ...steps) => ({ email, path, steps });
  const stranger = (...way) => as({}, ...way);
  const admin = (...way) => as({ email: ADMIN }, ...way);
  const staff = (path, ...steps) => admin(`${home}/manage/${path}`, ...steps);
  const record = (...steps) => staff(`registrations/${applied.id}`, ...steps);
  const inBulk = (...steps) => staff("registrations", /^Select all/, ...steps);
  const scan = async (page) => {
    await sees(page, "saved for offline use");
    const { text } = await maker.api.getOwnTicket(more.at);
    await page.keyboard.type(`${text}\n`);
  };
  const lenient = (way) => ({ ...way, takesAnything: true });
  const choose = (label, option) => (page) =>
    page.getByLabel(label, { exact: true }).selectOption(option);
  return {
    "pages/access/invitations.tsx": [staff("people", "Invite people", "Send invitations")],
    "pages/access/people.tsx": [staff("people", "Give a role", "Give")],
    "pages/access/roles.tsx": [admin("/admin/roles", "New role", "Save")],
    "pages/access/tokens.tsx": [staff("tokens", "New token", "Create")],
    "pages/accounts/ask-for-link.tsx": [stranger("/forgot-password", "Send the link")],
    "pages/accounts/profile.tsx": [as(leaver, "/account", "Save profile")],
    "pages/accounts/session-ended.tsx": ["It is the sign-in form, less the address."],
    "pages/accounts/sign-in-details.tsx": [
      as(leaver, "/account", "Change address"),
      as(leaver, "/account", "Change password"),
    ],
    "pages/accounts/sign-in.tsx": [stranger("/sign-in", "Sign in")],
    "pages/accounts/sign-up.tsx": [stranger("/sign-up", "Create account")],
    "pages/admissions/assign.tsx": [lenient(staff("decisions", "Preview"))],
    "pages/admissions/rsvp.tsx": [as(offered, home, "Yes, I'm coming")],
    "pages/applying/draft.tsx": [as(newcomer, `${home}/application`, "Submit application")],
    "pages/applying/first-step.tsx": [stranger(more.upcoming.home, "Keep me posted")],
    "pages/applying/submitted.tsx": [
      as(applied, `${home}/application`, "Change answers", "Save changes"),
    ],
    "pages/applying/withdrawal.tsx": [NOTHING_TO_TYPE],
    "pages/day-of/manage-announcements.tsx": [
      staff("announcements", "Post"),
      staff("announcements", /^Edit/, "Save"),
    ],
    "pages/day-of/manage-schedule.tsx": [staff("schedule", "Add to the schedule", "Save")],
    "pages/door/checkpoints.tsx": [staff("checkpoints", "Add a checkpoint", "Save")],
    "pages/door/result-actions.tsx": [admin(`${home}/scanner`, scan, "Edit notes", "Save")],
    "pages/door/walk-ins.tsx": [staff("walk-ins", "Admit")],
    "pages/events/new-event.tsx": [admin("/admin", "New event", "Create the event")],
    "pages/events/settings.tsx": [admin(`${more.upcoming.home}/manage/settings`, "Save settings")],
    "pages/forms/form-dialogs.tsx": [
      admin(`${more.upcoming.home}/manage/forms/mlh`, "Options", "Save"),
      admin(`${more.upcoming.home}/manage/forms/mlh`, "Add a category", "Save"),
    ],
    "pages/forms/forms.tsx": [staff("forms", "New form", "Create"), NOTHING_TO_TYPE],
    "pages/forms/question-dialog.tsx": [
      admin(`${more.upcoming.home}/manage/forms/mlh`, "Add a question", "Save"),
    ],
    "pages/identities/identities.tsx": ["Local mode has no provider to link."],
    "pages/leaderboard/results.tsx": [staff("results", /^Set place/, "Save")],
    "pages/links/confirm-address.tsx": [NOTHING_TO_TYPE, stranger(more.confirmation, "Confirm")],
    "pages/links/guardian-consent.tsx": [NOTHING_TO_TYPE],
    "pages/links/invitation.tsx": [NOTHING_TO_TYPE, stranger(more.invitation, "Accept")],
    "pages/links/signing-in.tsx": [
      NOTHING_TO_TYPE,
      stranger("/links/reset-password#token=old", "Save and sign in"),
      stranger("/links/setup#token=old", "Become the admin"),
    ],
    "pages/links/unsubscribe.tsx": [NOTHING_TO_TYPE],
    "pages/mail/compose.tsx": [
      staff("mail", choose("Template", "accepted"), choose("To", "addresses"), "Send"),
    ],
    "pages/mail/deliveries.tsx": [staff("mail/sent", "Find")],
    "pages/mail/mailbox.tsx": [lenient(stranger("/mailbox", "Show"))],
    "pages/mail/template-editor.tsx": [staff("mail/templates/accepted", "Save")],
    "pages/mail/templates.tsx": [staff("mail/templates", "New template", "Write it")],
    "pages/mailing-lists/list-editor.tsx": [staff("mail/lists", "New list", "Save")],
    "pages/privacy/own-data.tsx": [as(leaver, "/account", "Erase my account", "Erase for good")],
    "pages/projects/manage-projects.tsx": [staff("projects", /^Edit/, "Save")],
    "pages/projects/own-project.tsx": [as(maker, `${home}/project`, "Save project")],
    "pages/registrations/add-person.tsx": [staff("registrations", "Add a person", "Add")],
    "pages/registrations/answers-card.tsx": [record("Edit answers", "Save answers")],
    "pages/registrations/bulk-actions.tsx": [NOTHING_TO_TYPE],
    "pages/registrations/bulk-edit.tsx": [inBulk("Edit", "Continue")],
    "pages/registrations/decision-card.tsx": [lenient(record("Save decision"))],
    "pages/registrations/marks-card.tsx": [
      record("Give marks", (page) => page.getByRole("dialog").waitFor(), "Save"),
    ],
    "pages/registrations/staff-cards.tsx": [record("Save")],
    "pages/schools/schools.tsx": [staff("schools", "Upload"), staff("schools", "Merge")],
    "pages/search/saved-filter-editor.tsx": [staff("saved-filters", /^Edit/, "Save")],
    "pages/search/saved-filters.tsx": [staff("registrations", /^Submitted/, /^Save/, "Save")],
    "pages/teams/find-team.tsx": [
      as(applied, `${home}/team`, "Join team"),
      { ...as(applied, `${home}/team`, "Create team"), undo: () => applied.api.leaveTeam(more.at) },
    ],
    "pages/teams/own-team.tsx": [as(maker, `${home}/team`, "Save")],
    "pages/webhooks/webhooks.tsx": [staff("webhooks", "Add a webhook", "Save")],
    "ui/conflicts.tsx": ["It hands its text to the form that opened it."],
    "ui/form-dialog.tsx": ["It is the frame of the others."],
  };
}
