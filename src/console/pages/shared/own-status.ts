import { useRef } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { isPast } from "../../data/format.ts";
import { type Load, useLoad } from "../../data/use-load.ts";
import { useSession } from "../../shell/session.tsx";
import type { Question } from "../../ui/questions/model.ts";

export const HACKER = "hacker";

/** The visitor's status at an event, and the forms that they may fill in. */
export interface OwnStatus extends Omit<Schemas.OwnStatus, "roles"> {
  forms: Schemas.Form[];
}

function signedOutStatus(event: Schemas.Event): Omit<OwnStatus, "forms"> {
  const { applicationsOpenAt: opensAt, applicationsCloseAt: closesAt } = event;
  const onceOpened = isPast(closesAt) ? "closed" : "open";
  const state = opensAt === null || isPast(opensAt) ? onceOpened : "upcoming";
  return {
    registration: null,
    others: {},
    withheld: [],
    next: [],
    window: { state, opensAt, closesAt },
  };
}

export function useOwnStatus(): Load<OwnStatus> {
  const { event, at } = useEvent();
  const { me } = useSession();
  // Confirming the address opens what was withheld. Any other page keeps what is typed on it.
  const hasConfirmed = Boolean(me?.emailVerifiedAt);
  const wasWithheld = useRef(false);
  return useLoad(async () => {
    const [status, forms] = await Promise.all([
      me ? api.getOwnStatus(at) : signedOutStatus(event),
      api.listForms(at),
    ]);
    wasWithheld.current ||= !hasConfirmed && status.withheld.length > 0;
    return { ...status, forms: forms.items.filter(({ staffOnly }) => !staffOnly) };
  }, [me?.id, hasConfirmed && wasWithheld.current]);
}

export function registrationsIn({ registration, others }: OwnStatus): Schemas.Registration[] {
  return [...(registration ? [registration] : []), ...Object.values(others)];
}

/** The visitor's registration of a kind, as it is by now. */
export async function readOwn(
  at: { event: string },
  kind = HACKER,
): Promise<Schemas.Registration | undefined> {
  const { registration, others } = await api.getOwnStatus(at);
  return (kind === HACKER ? registration : others[kind]) ?? undefined;
}

export function applicationPath(kind: string): string {
  return kind === HACKER ? "/application" : `/application/${kind}`;
}

/**
 * What the applicant answers at a stage. A minor is asked for a guardian, whatever `askIf` says.
 */
export function ownQuestions(
  form: Schemas.Form | undefined,
  stage: Question["stage"],
  isMinor = false,
): Question[] {
  return (form?.questions ?? [])
    .filter((question) => question.stage === stage && question.write?.includes("applicant"))
    .map((question) =>
      isMinor && ["guardianName", "guardianEmail"].includes(question.key)
        ? {
            ...question,
            askIf: undefined,
            submit: { ...question.submit, required: !form?.guardianOptional },
          }
        : question,
    );
}

/** The visitor's team, if any, and their registration's id, which is their id in the team. */
export async function loadMembership(at: {
  event: string;
}): Promise<{ team: Schemas.Team | null; ownId: string | undefined; isWithheld: boolean }> {
  const { registration, withheld } = await api.getOwnStatus(at);
  return {
    team: registration?.teamId ? await api.getOwnTeam(at) : null,
    ownId: registration?.id,
    isWithheld: withheld.includes(HACKER),
  };
}
