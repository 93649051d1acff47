export const DEMO_PASSWORD = "hackdesk-demo";

/** Each address by its role. */
export const DEMO_SIGN_INS = {
  admin: "admin@example.com",
  organizer: "organizer@example.com",
  volunteer: "volunteer@example.com",
  reviewer: "reviewer@example.com",
  hacker: "hacker@example.com",
} as const;
