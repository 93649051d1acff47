import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { NarrowPage } from "../shared/narrow-page.tsx";
import { AskForLink } from "./ask-for-link.tsx";

export default function ForgotPassword(): VNode {
  return (
    <NarrowPage
      title="Forgot your password?"
      lead="We will email you a link to choose a new one."
      footer={<a href={`/sign-in${location.search}`}>Back to sign in</a>}
    >
      <AskForLink request={api.forgotPassword} />
    </NarrowPage>
  );
}
