// Sign-ins at outside providers, begun and left open. Each function gives a fresh code for one.
import { agreeing } from "../identities/stand-ins.ts";
import { CALLBACK, PROVIDERS } from "../identities/support.ts";
import { ok, stranger } from "../support/http.ts";
import { PASSWORD } from "./known.ts";

export const gitHubUser = (id, email) => ({
  id,
  emails: [{ email, primary: true, verified: true }],
});

const cookiesOf = ({ headers }) =>
  headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");

export async function openFlows({ event, discord, google, people: { loner, sponsor } }) {
  const visit = agreeing(gitHubUser(8, "octo@example.com"));
  const begun = (pending) => ok(pending).then(({ url }) => url);
  const signIn = await begun(stranger.post(`${PROVIDERS}/github/flows`, { callbackUrl: CALLBACK }));
  const flow = { provider: "github", callbackUrl: CALLBACK, currentPassword: PASSWORD };
  const link = await begun(loner.post("/api/v1/me/identities/flows", flow));
  const inBrowser = await stranger.get(`${PROVIDERS}/github/start`);
  const { message } = await ok(stranger.post("/auth/github/login", { callbackURL: CALLBACK }));
  const { state } = await discord.consent(event, loner, "4242");
  const mlhUser = { id: "u1", email: sponsor.email, first_name: "Em", last_name: "El" };
  const mlhReturn = `https://hackdesk.test/e/${event.slug}/mlhcallback`;
  return {
    signIn: () => visit(signIn),
    link: () => visit(link),
    inBrowser: () => ({
      query: visit(inBrowser.headers.get("location")),
      headers: { cookie: cookiesOf(inBrowser) },
    }),
    hackthe6ix: () => visit(message.url),
    mlh: () => agreeing(mlhUser)(`https://my.mlh.io/?redirect_uri=${mlhReturn}`),
    discord() {
      discord.codes.set("code", "4242");
      return { code: "code", state };
    },
    idToken: await google.sign({ email: "sam@staff.example.com", hd: "staff.example.com" }),
  };
}
