import type * as z from "zod";
import type { templateSchema } from "./template-schema.ts";

export type Template = z.output<typeof templateSchema>;

export interface BuiltInTemplate extends Template {
  /** It is sent with a one-time link. Without this mark, such a mail ignores staff's wording. */
  carriesLink?: true;
}

const hello = "Hi{% if firstName %} {{ firstName }}{% endif %},\n\n";
const ifNotYou = "If you did not ask for this, you can ignore this mail.";
const answerBy =
  "Please tell us whether you are coming{% if rsvpDeadline %} by {{ rsvpDeadline }}{% endif %}.";

export const TEMPLATES = {
  // Accounts
  "verify-email": {
    carriesLink: true,
    subject: "Confirm your email address",
    body: `${hello}Please confirm that this address is yours. ${ifNotYou}`,
    button: "Confirm my address",
  },
  "change-email": {
    carriesLink: true,
    subject: "Confirm your new email address",
    body: `${hello}Confirm that your account should use this address from now on. ${ifNotYou}`,
    button: "Use this address",
  },
  "reset-password": {
    carriesLink: true,
    subject: "Choose a new password",
    body: `${hello}Use this link to choose a new password. It works once. ${ifNotYou}`,
    button: "Choose a password",
  },
  "claim-account": {
    carriesLink: true,
    subject: "Choose a password for your account",
    body: `${hello}The organisers already have a record for this address. Choose a password to sign in to it. ${ifNotYou}`,
    button: "Choose a password",
  },
  "password-changed": {
    subject: "Your password has changed",
    body: `${hello}The password of your account has just been changed. If that was not you, reset it now and tell the organisers.`,
  },
  "email-changed": {
    subject: "Your account has a new address",
    body: `${hello}Your account no longer uses this address. If you did not change it, tell the organisers now.`,
  },
  "sign-in": {
    carriesLink: true,
    subject: "Your sign-in link",
    body: `${hello}Use this link to sign in. It works once. ${ifNotYou}`,
    button: "Sign in",
  },
  invitation: {
    carriesLink: true,
    subject: "You are invited to {{ eventName | default: 'Hackdesk' }}",
    body: `${hello}You are invited to join {{ eventName | default: 'Hackdesk' }} as {{ roles }}.`,
    button: "Accept the invitation",
  },

  // The interest list
  subscribed: {
    subject: "You are on the list for {{ eventName }}",
    body: "Hello,\n\nWe will write when there is news of {{ eventName }}. If you did not ask for this, you can unsubscribe below.",
  },

  // Applying
  submitted: {
    subject: "We have your application to {{ eventName }}",
    body: `${hello}Thank you for applying to {{ eventName }}. We will write again when there is news.`,
    button: "See my application",
  },
  "confirm-registration": {
    carriesLink: true,
    subject: "Confirm your address for {{ eventName }}",
    body: `${hello}Thank you for signing up for {{ eventName }}. Please confirm that this address is yours. ${ifNotYou}`,
    button: "Confirm my address",
  },
  imported: {
    subject: "You are registered for {{ eventName }}",
    body: `${hello}The organisers of {{ eventName }} have entered your registration. To see it, ask for a sign-in link with this address.`,
    button: "See my registration",
  },
  withdrawn: {
    subject: "You have withdrawn from {{ eventName }}",
    body: `${hello}Your application to {{ eventName }} has been withdrawn.`,
  },
  "guardian-consent": {
    carriesLink: true,
    subject: "Your consent is needed for {{ eventName }}",
    body: "Hello,\n\n{{ firstName | default: 'Someone' }}{% if firstName and lastName %} {{ lastName }}{% endif %} has applied to {{ eventName }} and named you as their guardian. They need your consent to take part.",
    button: "Review and consent",
  },
  "guardian-list": {
    carriesLink: true,
    subject: "More people need your consent for {{ eventName }}",
    body: "Hello,\n\nSeveral people who have applied to {{ eventName }} named you as their guardian. To spare your inbox, this one link lists all who are still waiting. If you know none of them, you can ignore this mail.",
    button: "See who is waiting",
  },

  // Admissions
  accepted: {
    subject: "You are accepted to {{ eventName }}",
    body: `${hello}We would love to see you at {{ eventName }}. ${answerBy}`,
    button: "Answer now",
  },
  waitlisted: {
    subject: "You are on the waitlist for {{ eventName }}",
    body: `${hello}{{ eventName }} is full for now, and you are on the waitlist. We will write as soon as a seat comes free for you.`,
  },
  rejected: {
    subject: "Your application to {{ eventName }}",
    body: `${hello}We are sorry that we cannot offer you a seat at {{ eventName }} this time. Thank you for applying, and please try again.`,
  },
  undecided: {
    subject: "We are looking at your application to {{ eventName }} again",
    body: `${hello}Our earlier decision on your application to {{ eventName }} no longer stands. We will write again when there is a new one.`,
  },
  promoted: {
    subject: "A seat has come free at {{ eventName }}",
    body: `${hello}A seat has come free at {{ eventName }}, and you are next on the waitlist. ${answerBy}`,
    button: "Answer now",
  },
  confirmed: {
    subject: "See you at {{ eventName }}",
    body: `${hello}Your seat at {{ eventName }} is confirmed.{% if startsAt %} We start on {{ startsAt }}.{% endif %} Bring your ticket to the door.`,
    button: "Get my ticket",
  },
  declined: {
    subject: "You will not be at {{ eventName }}",
    body: `${hello}Thank you for telling us that you cannot come to {{ eventName }}. We hope to see you another time.`,
  },

  // Reminders
  "application-reminder": {
    subject: "Finish your application to {{ eventName }}",
    body: `${hello}You have begun an application to {{ eventName }}, but not submitted it yet. Applications close on {{ applicationDeadline }}.`,
    button: "Finish my application",
  },
  "rsvp-reminder": {
    subject: "Are you coming to {{ eventName }}?",
    body: `${hello}You are accepted to {{ eventName }}, and we have not heard from you yet. ${answerBy}`,
    button: "Answer now",
  },

  // The door
} as const satisfies Record<string, BuiltInTemplate>;

export type TemplateName = keyof typeof TEMPLATES;

/** Nobody can unsubscribe from these. */
export const DECISION_NOTICES: readonly string[] = [
  "accepted",
  "waitlisted",
  "rejected",
  "undecided",
  "promoted",
] satisfies TemplateName[];
