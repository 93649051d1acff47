import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { Notice } from "../../ui/display.tsx";

export function FeedNotice({ feed }: { feed: Schemas.FeedStatus }): VNode | null {
  if (feed.state !== "stale" && feed.state !== "unavailable") return null;
  return (
    <Notice tone="warning">Some of this could not be fetched, so it may be out of date.</Notice>
  );
}
