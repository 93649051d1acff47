import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { Empty } from "../ui/display.tsx";

const RETRY_EVERY_MS = 5000;

/** Shown in place of the whole console while a logout is pending. */
export function SigningOut({ retry }: { retry(): unknown }): VNode {
  useEffect(() => {
    const timer = setInterval(retry, RETRY_EVERY_MS);
    addEventListener("online", retry);
    return () => {
      clearInterval(timer);
      removeEventListener("online", retry);
    };
  }, [retry]);
  return (
    <main class="page">
      <h1>Signing out</h1>
      <Empty title="This device is cleared">
        The server cannot be reached. Leave this page open, and your session ends as soon as it can.
      </Empty>
    </main>
  );
}
