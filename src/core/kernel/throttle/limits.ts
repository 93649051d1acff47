// Every budget. docs/budgets.md has the same figures, and what they add up to in a day.
import { DAY, HOUR, MINUTE } from "../../../platform/time.ts";

/** A subject may spend `most` in a window that opens with its first act. */
export interface Limit {
  name: string;
  most: number;
  windowMs: number;
  /** Opens the refusal, ahead of the wait. */
  says?: string | undefined;
}

function limit(name: string, most: number, windowMs: number, says?: string): Limit {
  return { name, most, windowMs, says };
}

/** A whole venue shares one IP address: a thousand people, with five tries each. */
const VENUE = 5000;

const MB = 1_000_000;

const MANY_CHANGES = "You have made many changes in a short time.";
const MUCH_MAIL = "A lot of mail has been asked for in a short time.";
const LINK_SENT = "Several links have been asked for. Use the newest one in your inbox.";
const MANY_UPLOADS = "You have uploaded many files in a short time.";
const MANY_PATTERNS = "You have searched by pattern many times.";

export const LIMITS = {
  // Passwords. The tight limit is per IP address, so that one stranger cannot lock an owner out.
  guessesAtAccountFromIp: limit("guess-account-ip", 10, 15 * MINUTE),
  guessesAtAccount: limit("guess-account", 30, 15 * MINUTE),
  guessesFromIp: limit("guess-ip", VENUE, 15 * MINUTE),
  passwordUsesByAccount: limit("password-account", 30, HOUR),
  passwordUsesByStaff: limit("password-staff", 600, HOUR),
  passwordUsesFromIp: limit("password-ip", VENUE, HOUR),

  // Getting in
  signUpsFromIp: limit("sign-up-ip", VENUE, HOUR),
  signUpsFromIpDaily: limit("sign-up-ip-day", 2 * VENUE, DAY),
  providerFlowsFromIp: limit("provider-flow-ip", VENUE, 15 * MINUTE),
  setupsFromIp: limit("setup-ip", 10, 15 * MINUTE),
  refreshesOfSession: limit("refresh", 120, HOUR),
  sessionsEndedByAccount: limit("end-session", 100, HOUR),

  // Storage
  changesByAccount: limit("change", 600, 10 * MINUTE, MANY_CHANGES),
  versionsByAccount: limit("version", 100, HOUR, MANY_CHANGES),
  historyBytesByAccount: limit("history-bytes", 5 * MB, DAY, MANY_CHANGES),
  historyBytesFromIp: limit("history-bytes-ip", 200 * MB, DAY, MANY_CHANGES),
  uploadsByAccount: limit("upload", 30, HOUR, MANY_UPLOADS),
  uploadBytesByAccount: limit("upload-bytes", 50 * MB, DAY, MANY_UPLOADS),
  uploadBytesFromIp: limit("upload-bytes-ip", 10_000 * MB, DAY, MANY_UPLOADS),
  subscriptionsFromIp: limit("subscribe-ip", VENUE, HOUR),
  resubscriptionsOfAddress: limit("resubscribe", 30, HOUR),

  // Mail that signs someone in. No window outlasts its links, so whoever is refused has one that works.
  signInMailToAddressFromIp: limit("sign-in-address-ip", 5, 30 * MINUTE, LINK_SENT),
  signInMailToAddress: limit("sign-in-address", 10, 30 * MINUTE, LINK_SENT),
  resetMailToAddressFromIp: limit("reset-address-ip", 5, HOUR, LINK_SENT),
  resetMailToAddress: limit("reset-address", 10, HOUR, LINK_SENT),
  signInMailToAliases: limit("sign-in-aliases", 20, HOUR),
  signInMailFromIpDaily: limit("sign-in-ip-day", 2 * VENUE, DAY, MUCH_MAIL),

  // Other mail
  mailToAddress: limit("mail-address", 5, HOUR, MUCH_MAIL),
  mailToOwnAddress: limit("mail-own", 5, HOUR, MANY_CHANGES),
  passwordNoticesToAddress: limit("mail-password", 3, HOUR),
  receiptsToAddress: limit("mail-receipt", 5, HOUR, MUCH_MAIL),
  mailToGuardian: limit("mail-guardian", 5, HOUR, MUCH_MAIL),
  listsToGuardian: limit("mail-guardian-list", 1, HOUR),
  mailToAliases: limit("mail-aliases", 20, HOUR, MUCH_MAIL),
  mailByAccount: limit("mail-account", 10, HOUR, MUCH_MAIL),
  mailFromIp: limit("mail-ip", VENUE, HOUR, MUCH_MAIL),
  mailFromIpDaily: limit("mail-ip-day", 2 * VENUE, DAY, MUCH_MAIL),

  // Costly reads
  patternSearchesByAccount: limit("pattern", 30, HOUR, MANY_PATTERNS),
  patternSearchesByStaff: limit("pattern-staff", 1000, HOUR, MANY_PATTERNS),
  costlyReadsByAccount: limit("read-account", 300, HOUR),
  costlyReadsFromIp: limit("read-ip", VENUE, HOUR),
  publicCountsFromIp: limit("count-ip", VENUE, HOUR),
  ownDataByAccount: limit("own-data", 30, HOUR),

  // Calls to outside services
  slackConversationsByAccount: limit("slack-conversation", 20, HOUR),
  webhookTestsAtEvent: limit("webhook-test", 60, HOUR),
} satisfies Record<string, Limit>;
