import type { PageEntry } from "../../shell/page-entry.ts";

export const ACCOUNT_PAGES: readonly PageEntry[] = [
  { path: "/sign-in", title: "Sign in", load: () => import("../account/sign-in.tsx") },
  { path: "/sign-up", title: "Create an account", load: () => import("../account/sign-up.tsx") },
  {
    path: "/forgot-password",
    title: "Forgot your password?",
    load: () => import("../account/forgot-password.tsx"),
  },
  {
    path: "/account",
    title: "Your account",
    needs: "session",
    load: () => import("../account/account.tsx"),
  },
  { path: "/links/:purpose", title: "Your link", load: () => import("../links/landing.tsx") },
];

export const PUBLIC_PAGES: readonly PageEntry[] = [
  { path: "/people/:username", title: "Profile", load: () => import("../public/person.tsx") },
  { path: "/mailbox", title: "Mailbox", load: () => import("../public/mailbox.tsx") },
];
