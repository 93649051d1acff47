import type { VNode } from "preact";
import { Notice } from "../../ui/display.tsx";

// The address carries only a code, so nobody can make a link that puts their words on this page.
const MESSAGES = new Map([
  ["invalid_state", "That took too long, or was begun in another browser. Please try again."],
  ["provider_refused", "The other site did not confirm who you are."],
  ["provider_gave_no_email", "The other site gave us no email address."],
  [
    "email_not_vouched",
    "Your address has an account here. Sign in another way, then link this one from your account page.",
  ],
  ["not_staff_domain", "That Google account is not one of the staff's."],
  ["identity_taken", "That account is linked to someone else here."],
  ["discord_already_linked", "You are linked to another Discord account. Unlink it first."],
  ["discord_account_taken", "That Discord account is linked to someone else."],
]);

/** Why a visit to another site, to sign in or to link an account, failed. */
export function OutsideFailure(): VNode | null {
  const code = new URLSearchParams(location.search).get("error");
  if (code === null) return null;
  return <Notice tone="bad">{MESSAGES.get(code) ?? "That did not work. Please try again."}</Notice>;
}
