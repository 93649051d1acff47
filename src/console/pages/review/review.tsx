import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { api, pathOf, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import { SplitBar } from "../../ui/bars.tsx";
import { Button } from "../../ui/button.tsx";
import { Card, Empty, PageHeader } from "../../ui/display.tsx";
import { DownloadLink } from "../../ui/download-link.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { AnswerList } from "../../ui/questions/answer-list.tsx";
import { Marking } from "./marking.tsx";

type Sheet = Schemas.ReviewSheet;

function Application({ sheet }: { sheet: Sheet }): VNode {
  const { answers, email, hasResume, questions, registrationId } = sheet;
  const { at } = useEvent();
  const resume = hasResume && (
    <DownloadLink
      class="button"
      href={pathOf("downloadRegistrationFile", {
        ...at,
        registration: registrationId,
        document: "resume",
      })}
    >
      Download resume
    </DownloadLink>
  );
  const name = [answers.firstName, answers.lastName].filter(Boolean).join(" ");
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    top.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [registrationId]);
  return (
    <div ref={top} class="under-review" tabIndex={-1}>
      <Card title={name || email || "Anonymous application"} actions={resume}>
        <AnswerList questions={questions} answers={answers} />
      </Card>
    </div>
  );
}

export default function Review(): VNode {
  const { at } = useEvent();
  const next = async (): Promise<Sheet | null> => (await api.claimNextReview(at)).application;
  const sheet = useLoad(next, []);
  const progress = useLoad(() => api.getOwnReviewProgress(at), []);
  const [marked, setMarked] = useState<readonly string[]>([]);

  // On leaving the page, release the application so that another reviewer can take it.
  const held = useRef<string | undefined>(undefined);
  held.current = sheet.value?.holdExpiresAt ? sheet.value.registrationId : undefined;
  async function giveBack(): Promise<void> {
    if (!held.current) return;
    // A hold ends by itself, so failing to end it early is not worth a message.
    await api.releaseReviewHold({ ...at, registration: held.current }).catch(() => undefined);
  }
  useEffect(() => () => void giveBack(), []);

  async function goOn(): Promise<void> {
    void progress.reload();
    await sheet.reload();
  }

  async function save(registration: string, marks: Record<string, number>): Promise<void> {
    await api.updateReview({ ...at, registration, body: { marks } });
    setMarked([...marked, registration]);
    await goOn();
  }

  async function skip(registration: string): Promise<void> {
    await api.skipReview({ ...at, registration });
    await goOn();
  }

  const last = marked.at(-1);
  async function back(): Promise<void> {
    if (!last) return;
    await giveBack();
    sheet.set(await api.getReview({ ...at, registration: last }));
    setMarked(marked.slice(0, -1));
  }

  return (
    <>
      <PageHeader title="Review" />
      {progress.value && (
        <SplitBar
          bars={[
            { label: "Reviewed by you", count: progress.value.reviewed, tone: "good" },
            { label: "Left", count: progress.value.remaining, tone: "neutral" },
          ]}
        />
      )}
      <Loaded of={sheet}>
        {(value) =>
          value ? (
            <div class="with-aside">
              <Application sheet={value} />
              <Marking
                key={value.registrationId}
                sheet={value}
                onSave={(marks) => save(value.registrationId, marks)}
                onSkip={() => skip(value.registrationId)}
                onBack={last ? back : undefined}
              />
            </div>
          ) : (
            <Empty title="Nothing is waiting for you">
              <div class="row centred">
                <Button onClick={goOn}>Look again</Button>
                {last && <Button onClick={back}>Back to the last one</Button>}
              </div>
            </Empty>
          )
        }
      </Loaded>
    </>
  );
}
