import { defineRefusals } from "../../kernel/refusals.ts";

export const mailRefusals = defineRefusals({
  template_not_found: ["not_found", "There is no such mail template."],
  template_carries_link: ["forbidden", "A template with a one-time link cannot be sent by hand."],
  send_not_found: ["not_found", "There is no such send."],
});
