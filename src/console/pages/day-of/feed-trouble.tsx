import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { Notice } from "../../ui/display.tsx";

export function FeedTrouble(props: {
  source: string;
  feed: Schemas.FeedStatus | undefined;
}): VNode | null {
  const { source, feed } = props;
  if (!feed || feed.state === "off" || feed.state === "fresh") return null;
  const what =
    feed.state === "notConfigured" ? "is not set up on this deployment" : "cannot be read";
  return (
    <Notice tone="warning">
      {source} {what}. {feed.problem}
    </Notice>
  );
}
