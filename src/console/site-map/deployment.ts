import type { PageEntry } from "../shell/page-entry.ts";

export const DEPLOYMENT_PAGES: readonly PageEntry[] = [
  {
    path: "/admin",
    title: "Events",
    menu: "Deployment",
    needs: ["events:create", "events:manage", "accounts:read"],
    load: () => import("../pages/events/events.tsx"),
  },
  {
    path: "/admin/accounts",
    title: "Accounts",
    menu: "Deployment",
    needs: ["accounts:read"],
    load: () => import("../pages/accounts/accounts.tsx"),
  },
  {
    path: "/admin/people",
    title: "People and roles",
    menu: "Deployment",
    needs: ["roles:read"],
    load: () => import("../pages/access/people.tsx"),
  },
  {
    path: "/admin/roles",
    title: "Custom roles",
    menu: "Deployment",
    needs: ["roles:define"],
    load: () => import("../pages/access/roles.tsx"),
  },
  {
    path: "/admin/tokens",
    title: "API tokens",
    menu: "Deployment",
    needs: ["tokens:manage"],
    load: () => import("../pages/access/tokens.tsx"),
  },
  {
    path: "/admin/services",
    title: "Services",
    menu: "Deployment",
    needs: ["integrations:manage"],
    load: () => import("../pages/health/services.tsx"),
  },
  {
    path: "/admin/jobs",
    title: "Failed jobs",
    menu: "Deployment",
    needs: ["jobs:manage"],
    load: () => import("../pages/outbox/jobs.tsx"),
  },
  {
    path: "/admin/audit-trail",
    title: "Audit trail",
    menu: "Deployment",
    needs: ["audit:read"],
    load: () => import("../pages/audit/audit-trail.tsx"),
  },
];
