// Written by `npm run generate` from core/features/door/problems.ts.
export const REASONS = {
  draft: "Their application was never submitted.",
  submitted: "Their application has no decision yet.",
  withdrawn: "They withdrew.",
  accepted: "They were accepted but have not confirmed.",
  waitlisted: "They are on the waitlist.",
  rejected: "They were not accepted.",
  expired: "Their offer expired.",
  declined: "They declined their place.",
  invalidTicket: "This is not a ticket for this event, or a newer one has replaced it.",
  unknownPerson: "There is no such registration.",
  notCheckedIn: "This person has not checked in.",
  limitReached: "This person has been scanned here as often as is allowed.",
};
