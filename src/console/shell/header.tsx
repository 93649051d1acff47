import type { ComponentChildren, VNode } from "preact";
import { Button } from "../ui/button.tsx";
import { mayLeave } from "../ui/leave-guard.ts";
import { signInPath } from "./redirect.tsx";
import { may, signOut, useSession } from "./session.tsx";

interface Props {
  name: string;
  home: string;
  children?: ComponentChildren;
}

export function Header({ name, home, children }: Props): VNode {
  const { me } = useSession();
  return (
    <header class="header">
      <div class="header-bar">
        <a class="brand" href={home}>
          <span class="brand-mark" aria-hidden="true">
            {[...name][0]}
          </span>
          <span class="truncate">{name}</span>
        </a>
        <nav class="header-links" aria-label="Account">
          {may(me, "accounts:read") && <a href="/admin">Admin</a>}
          {me ? <a href="/account">Account</a> : <a href={signInPath()}>Sign in</a>}
          {me && (
            <Button look="quiet" small onClick={async () => (await mayLeave()) && signOut()}>
              Sign out
            </Button>
          )}
        </nav>
      </div>
      {children}
    </header>
  );
}
