import type { FunctionComponent, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useParam } from "../../shell/frame.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";
import { ChangeEmail, VerifyEmail } from "./confirm-address.tsx";
import { GuardianConsent } from "./guardian-consent.tsx";
import { GuardianList } from "./guardian-list.tsx";
import { Invitation } from "./invitation.tsx";
import { ResetPassword, SetUp, SignInByLink } from "./signing-in.tsx";
import { Unsubscribe } from "./unsubscribe.tsx";

/** Mail scanners open links, so each of these changes nothing until its button is pressed. */
const LANDINGS = new Map<string, FunctionComponent<{ token: string }>>([
  ["verify-email", VerifyEmail],
  ["change-email", ChangeEmail],
  ["reset-password", ResetPassword],
  ["sign-in", SignInByLink],
  ["invitation", Invitation],
  ["guardian-consent", GuardianConsent],
  ["guardian-list", GuardianList],
  ["unsubscribe", Unsubscribe],
  ["setup", SetUp],
]);

// Not `URLSearchParams`, which would take a plus in a token for a space.
function tokenInAddress(): string {
  const written = /^#token=(.*)/.exec(location.hash)?.[1] ?? "";
  try {
    return decodeURIComponent(written);
  } catch {
    return written;
  }
}

export default function Landing(): VNode {
  const Page = LANDINGS.get(useParam("purpose"));
  const [token, setToken] = useState(tokenInAddress);
  useEffect(() => {
    const read = (): void => setToken(tokenInAddress());
    addEventListener("hashchange", read);
    return () => removeEventListener("hashchange", read);
  }, []);

  if (Page && token) return <Page key={token} token={token} />;
  return (
    <NarrowPage title="This link is incomplete" footer={<a href="/">Go to the start</a>}>
      <p>Open it from the mail again, or copy the whole of it into the address bar.</p>
    </NarrowPage>
  );
}
