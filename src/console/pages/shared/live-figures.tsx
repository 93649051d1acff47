import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { useLive } from "../../data/use-live.ts";
import type { Load } from "../../data/use-load.ts";
import { Notice } from "../../ui/display.tsx";

const PACE = { everyMs: 15_000 };

export type LiveFigures = Schemas.LiveStatistics;

/** Null for someone who may not read statistics. It is read again when `changes` does. */
export function useLiveFigures(kind?: string, changes = 0): Load<LiveFigures | null> {
  const { at, may } = useEvent();
  const load = async (): Promise<LiveFigures | null> =>
    may("statistics:read") ? api.getLiveStatistics({ ...at, query: { kind } }) : null;
  return useLive(load, [kind, changes], PACE);
}

export function MailTrouble({
  figures,
}: {
  figures: LiveFigures | null | undefined;
}): VNode | null {
  const { pathTo } = useEvent();
  const { failed = 0, delayed = 0 } = figures?.mail ?? {};
  if (failed + delayed === 0) return null;
  return (
    <Notice tone={failed > 0 ? "bad" : "warning"}>
      {failed > 0 && `${counted(failed, "mail")} could not be sent. `}
      {delayed > 0 && `${counted(delayed, "mail")} cannot go yet, and will be tried again. `}
      <a href={pathTo(`/manage/mail/sent?status=${failed > 0 ? "failed" : "pending"}`)}>
        See to whom, and why
      </a>
    </Notice>
  );
}
