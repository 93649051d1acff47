import type { VNode } from "preact";
import { api, type Output } from "../../data/api.ts";
import { formatInstant } from "../../data/format.ts";
import type { Load } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Badge, Card, Empty } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";

// A user agent names other browsers too (Edge's says Chrome), so try the most specific first.
const BROWSERS = { Edg: "Edge", Firefox: "Firefox", Chrome: "Chrome", Safari: "Safari" };
const SYSTEMS = {
  Android: "Android",
  iPhone: "iPhone",
  iPad: "iPad",
  Windows: "Windows",
  Macintosh: "Mac",
  CrOS: "ChromeOS",
  Linux: "Linux",
};

function deviceOf(userAgent: string | null): string {
  const known = [BROWSERS, SYSTEMS].flatMap(
    (names) => Object.entries(names).find(([mark]) => userAgent?.includes(mark))?.[1] ?? [],
  );
  return known.join(" on ") || "Another program";
}

export function Sessions({ sessions }: { sessions: Load<Output<"listOwnSessions">> }): VNode {
  const ending = (end: () => Promise<void>) => (): Promise<void> => end().then(sessions.reload);
  const endOthers = sessions.value?.items.some(({ current }) => !current) && (
    <Button small onClick={ending(api.endOtherSessions)}>
      Sign out everywhere else
    </Button>
  );
  return (
    <Card title="Where you are signed in" actions={endOthers}>
      <Loaded of={sessions}>
        {({ items }) =>
          items.length === 0 ? (
            <Empty title="Nothing listed yet">A new sign-in can take a minute to show.</Empty>
          ) : (
            <ul class="lines">
              {items.map(({ id, current, userAgent, ip, createdAt }) => (
                <li key={id} class="heading">
                  <div>
                    {deviceOf(userAgent)} {current && <Badge tone="accent">This device</Badge>}
                    <p class="muted">
                      Since {formatInstant(createdAt)}
                      {ip && `, from ${ip}`}
                    </p>
                  </div>
                  {!current && (
                    <Button
                      small
                      label={`Sign out ${deviceOf(userAgent)}`}
                      onClick={ending(() => api.endOwnSession({ session: id }))}
                    >
                      Sign out
                    </Button>
                  )}
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}
