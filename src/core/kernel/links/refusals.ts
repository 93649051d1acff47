import { defineRefusals } from "../refusals.ts";

export const linkRefusals = defineRefusals({
  invalid_link: ["invalid", "This link has expired or has already been used."],
});
