import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { api, isRefusal, messageOf, orNull, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLive } from "../../data/use-live.ts";
import { Badge, Empty, PageHeader, TypedLink } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { toast } from "../../ui/toast.tsx";

type Round = Schemas.JudgingRound;

const ASK_AGAIN_MS = 15_000;

interface ChoiceProps {
  shortcut: string;
  primary?: boolean;
  onChoose(): void;
  children: string;
}

function Choice({ shortcut, primary, onChoose, children }: ChoiceProps): VNode {
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    function press({ key, repeat, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
      if (repeat || ctrlKey || metaKey || altKey) return;
      if (key.toUpperCase() === shortcut) button.current?.click();
    }
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [shortcut]);
  return (
    <button
      ref={button}
      type="button"
      class={primary ? "button primary" : "button"}
      aria-keyshortcuts={shortcut}
      onClick={onChoose}
    >
      {children} <kbd>{shortcut}</kbd>
    </button>
  );
}

function Stop(props: {
  caption: string;
  project: Schemas.Project;
  children: ComponentChildren;
}): VNode {
  const { title, tableNumber, teamName, description, tracks, url, videoUrl } = props.project;
  return (
    <section class="card stack judging-stop" aria-label={props.caption}>
      <div>
        <p class="muted">{props.caption}</p>
        <p class="table-number">{tableNumber === null ? "No table" : `Table ${tableNumber}`}</p>
        <h2>{title}</h2>
        {teamName && <p class="muted">{teamName}</p>}
      </div>
      <div class="row">
        {tracks.map((track) => (
          <Badge key={track}>{track}</Badge>
        ))}
        {url && <TypedLink to={url}>Project page</TypedLink>}
        {videoUrl && <TypedLink to={videoUrl}>Video</TypedLink>}
      </div>
      {description && (
        <details>
          <summary>About the project</summary>
          <p class="prose">{description}</p>
        </details>
      )}
      {props.children}
    </section>
  );
}

function Waiting({ round }: { round: Round | null }): VNode {
  if (!round)
    return <Empty title="Judging is not open">This page starts by itself when it is.</Empty>;
  if (round.remaining > 0) {
    return <Empty title="No table is free just now">You get the next one that is.</Empty>;
  }
  return <Empty title="You have visited every project">Thank you for judging.</Empty>;
}

export default function Judge(): VNode {
  const { at } = useEvent();
  const loaded = useLive(() => orNull(api.claimNextProject(at), "judging_closed"), [], {
    everyMs: ASK_AGAIN_MS,
    until: (round) => Boolean(round?.current),
  });
  const round = loaded.value;

  const isSending = useRef(false);
  async function report(send: () => Promise<Round>): Promise<void> {
    if (isSending.current) return;
    isSending.current = true;
    try {
      loaded.set(await send());
      scrollTo(0, 0);
    } catch (error) {
      toast(messageOf(error), "bad");
      if (isRefusal(error, "judging_closed", "not_your_assignment")) await loaded.reload();
    } finally {
      isSending.current = false;
    }
  }

  function visit(current: Schemas.Project, previous: Schemas.Project | null): VNode {
    const projectId = current.id;
    const judge = (better?: "current" | "previous") => (): Promise<void> =>
      report(() => api.judgeProject({ ...at, body: { projectId, better } }));
    const skip = (absent: boolean) => (): Promise<void> =>
      report(() => api.skipProject({ ...at, body: { projectId, absent } }));
    return (
      <>
        <div class="columns" aria-live="polite">
          <Stop caption="Go to" project={current}>
            <Choice primary shortcut="1" onChoose={judge(previous ? "current" : undefined)}>
              {previous ? "This one is better" : "I have seen it"}
            </Choice>
          </Stop>
          {previous ? (
            <Stop caption="The one before" project={previous}>
              <Choice primary shortcut="2" onChoose={judge("previous")}>
                The one before was better
              </Choice>
            </Stop>
          ) : (
            <Empty title="Nothing to compare yet">
              From your second table on, you say which of the last two was better.
            </Empty>
          )}
        </div>
        <div class="row">
          <Choice shortcut="A" onChoose={skip(true)}>
            Nobody is at the table
          </Choice>
          <Choice shortcut="S" onChoose={skip(false)}>
            Skip this one
          </Choice>
        </div>
      </>
    );
  }

  return (
    <>
      <PageHeader title="Judge">
        {round && `${round.seen} seen, ${round.remaining} to go`}
      </PageHeader>
      <Loaded of={loaded}>
        {(now) => (now?.current ? visit(now.current, now.previous) : <Waiting round={now} />)}
      </Loaded>
    </>
  );
}
