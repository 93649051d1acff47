import type { ComponentChildren, VNode } from "preact";
import { api, pathOf } from "../../data/api.ts";
import { useLoad } from "../../data/use-load.ts";
import { nextPath } from "../../shell/session.tsx";

/** A button for each outside provider that the deployment has, then any of the page's own. */
export function OtherWaysIn({ children }: { children?: ComponentChildren }): VNode | null {
  const providers = useLoad(() => api.listSignInProviders(), []).value?.items ?? [];
  if (providers.length === 0 && !children) return null;
  const query = { redirectTo: nextPath() };
  return (
    <>
      <p class="divider">or</p>
      {providers.map(({ name, label }) => (
        <a key={name} class="button" href={pathOf("goToProvider", { provider: name, query })}>
          Continue with {label}
        </a>
      ))}
      {children}
    </>
  );
}
