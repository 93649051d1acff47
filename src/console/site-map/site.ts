import type { PageEntry } from "../shell/page-entry.ts";

export const ACCOUNT_PAGES: readonly PageEntry[] = [
  { path: "/sign-in", title: "Sign in", load: () => import("../pages/accounts/sign-in.tsx") },
  {
    path: "/sign-up",
    title: "Create an account",
    load: () => import("../pages/accounts/sign-up.tsx"),
  },
  {
    path: "/forgot-password",
    title: "Forgot your password?",
    load: () => import("../pages/accounts/forgot-password.tsx"),
  },
  {
    path: "/account",
    title: "Your account",
    needs: "session",
    load: () => import("../pages/accounts/account.tsx"),
  },
  { path: "/erased", title: "Account erased", load: () => import("../pages/privacy/erased.tsx") },
  { path: "/links/:purpose", title: "Your link", load: () => import("../pages/links/landing.tsx") },
];

export const PUBLIC_PAGES: readonly PageEntry[] = [
  {
    path: "/people/:username",
    title: "Profile",
    load: () => import("../pages/public-profiles/person.tsx"),
  },
  { path: "/mailbox", title: "Mailbox", load: () => import("../pages/mail/mailbox.tsx") },
];
