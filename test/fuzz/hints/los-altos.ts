import { ADULT, verifyLinks } from "../../compat/los-altos/support.ts";
import { ok, stranger } from "../../support/http.ts";
import { NEW } from "../known.ts";

import { posting } from "./shorthand.ts";

export async function hints({ people: { admin }, flows }) {
  const [attendee, guest] = [
    { ...ADULT, email: "noor@example.com" },
    { name: "Gil Guest", email: "gil@example.com" },
  ];
  await ok(stranger.post("/registration/v1/signup", attendee));
  await ok(admin.post("/guest/v1/signup", guest));
  const [id, token] = (await verifyLinks(attendee.email))[0].split("/").slice(-2);
  const [{ guest_id }] = await ok(admin.post("/guest/v1/search", { query: guest.email }));
  const [params, ofGuest] = [{ id, token }, { id: guest_id }];
  const queries = posting(
    "admin",
    { query: "noor" },
    { query: { email: NEW, outdated: "*", age: 18 } },
  );
  return {
    "POST /oauth/v1/login": { body: { token: flows.idToken } },
    "POST /email_list/v1/subscribe": { body: { email: NEW } },
    "POST /registration/v1/signup": { body: { ...ADULT, email: NEW } },
    "POST /registration/v1/modify/*": {
      params,
      body: { ...attendee, age: 19, acceptance_status: "queue" },
    },
    "POST /registration/v1/search": queries,
    "GET /registration/v1/delete/*": { params },
    "GET /registration/v1/verify/*/*": { params },
    "GET /registration/v1/history/*": { params },
    "POST /guest/v1/signup": { body: { ...guest, email: NEW, phone: "6505550101", kind: "judge" } },
    "POST /guest/v1/modify/*": { params: ofGuest, body: { ...guest, signed_waiver: true } },
    "POST /guest/v1/search": queries,
    "GET /guest/v1/delete/*": { params: ofGuest },
  };
}
