import { defineRefusals } from "../../kernel/refusals.ts";

export const registrationRefusals = defineRefusals({
  registration_not_found: ["not_found", "There is no such registration."],
  not_registered: ["conflict", "You have no registration at this event."],
  registration_withheld: [
    "forbidden",
    "A registration was filed under your address. Confirm the address first.",
  ],
  applications_not_open: ["forbidden", "Applications have not opened yet."],
  applications_closed: ["forbidden", "The application deadline has passed."],
  already_registered: ["conflict", "This address already has a registration of this kind."],
  already_submitted: ["conflict", "The application has already been submitted."],
  registration_changed: ["conflict", "The registration is being changed elsewhere. Try again."],
  too_late_to_withdraw: ["conflict", "Someone who has checked in cannot withdraw."],
  no_seat: ["conflict", "No seat is free."],
  registration_not_deleted: ["conflict", "This registration has not been deleted."],
  registered_since: ["conflict", "This person has a newer registration of the same kind."],
});
