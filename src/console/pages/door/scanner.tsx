import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { api, messageOf, type Schemas } from "../../data/api.ts";
import { Button } from "../../ui/button.tsx";
import { Empty, Notice, PageHeader } from "../../ui/display.tsx";
import { type Option, Select } from "../../ui/fields.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { toast } from "../../ui/toast.tsx";
import { Camera } from "./camera.tsx";
import type { Desk } from "./desk.ts";
import { Finder } from "./finder.tsx";
import { Result } from "./result.tsx";
import { ResultActions } from "./result-actions.tsx";
import { type Attendee, nameOf } from "./roster.ts";
import { type Attempt, type Outcome, scan } from "./scan.ts";
import { Connection, RosterStatus } from "./sync-status.tsx";
import { useDesk } from "./use-desk.ts";

const DOOR = "door";
const LOOK = "look";

/** Kept in the address, so that it lasts through a reload and can be sent to a volunteer. */
function usePlace(): [string, (place: string) => void] {
  const [place, setPlace] = useState(new URLSearchParams(location.search).get("at") ?? DOOR);
  function move(next: string): void {
    history.replaceState(null, "", `?at=${next}`);
    setPlace(next);
  }
  return [place, move];
}

function Station({ desk }: { desk: Desk }): VNode {
  const [place, setPlace] = usePlace();
  const [hasCamera, setCamera] = useState(false);
  const [shown, setShown] = useState<{ outcome: Outcome; turn: number }>();
  const [linking, setLinking] = useState<Attendee>();
  const line = useRef(Promise.resolve());

  const checkpoints = desk.plan?.checkpoints ?? [];
  const checkpoint = checkpoints.find(({ id }) => id === place);
  const isNowhere = !checkpoint && place !== DOOR && place !== LOOK;
  const places: Option[] = [
    ...(isNowhere ? [[place, "Choose a place"] as const] : []),
    [DOOR, "The door"],
    ...checkpoints.map(({ id, name }): Option => [id, name]),
    [LOOK, "Nowhere: only look people up"],
  ];

  /** One at a time, so that results come in the order of the queue at the desk. */
  function attempt(next: Attempt): Promise<void> {
    line.current = line.current.then(async () => {
      const outcome = await scan(desk, next).catch(
        (error: unknown): Outcome => ({
          attempt: next,
          verdict: "failed",
          reason: messageOf(error),
        }),
      );
      navigator.vibrate?.(outcome.verdict === "passed" ? 60 : [150, 80, 150]);
      setShown((before) => ({ outcome, turn: (before?.turn ?? 0) + 1 }));
    });
    return line.current;
  }

  async function link({ id }: Attendee, code: string): Promise<void> {
    const person = { registrationId: id };
    await api.linkCode({ ...desk.at, body: { person, code } });
    setLinking(undefined);
    toast("The code is linked.");
    await attempt({ person, onlyLook: true });
  }

  async function take(person: Schemas.PersonReference): Promise<void> {
    if (linking && person.scanned) {
      await link(linking, person.scanned).catch((error) => toast(messageOf(error), "bad"));
    } else if (isNowhere) toast("Choose where you are scanning first.", "bad");
    else await attempt({ person, checkpoint, onlyLook: place === LOOK });
  }

  return (
    <>
      <PageHeader title="Scanner" actions={<Connection desk={desk} />} />
      <div class="scanner">
        <div class="card stack">
          <div class="scanner-place">
            <Select
              name="at"
              label="Scanning at"
              options={places}
              value={place}
              onChange={setPlace}
            />
            <Button look={hasCamera ? "plain" : "primary"} onClick={() => setCamera(!hasCamera)}>
              {hasCamera ? "Stop camera" : "Use camera"}
            </Button>
          </div>
          {hasCamera && <Camera onCode={(text) => take({ scanned: text.trim().slice(0, 1000) })} />}
          {linking && (
            <Notice>
              <div class="heading">
                Scan the wristband for {nameOf(linking)}.
                <Button small onClick={() => setLinking(undefined)}>
                  Cancel
                </Button>
              </div>
            </Notice>
          )}
          <Finder desk={desk} codesOnly={linking !== undefined} onPerson={take} />
        </div>
        <div aria-live="assertive">
          {shown ? (
            <Result key={shown.turn} outcome={shown.outcome} plan={desk.plan}>
              <ResultActions outcome={shown.outcome} attempt={attempt} startLinking={setLinking} />
            </Result>
          ) : (
            <Empty title="Ready to scan">Use the camera, a hand-held reader or a name.</Empty>
          )}
        </div>
      </div>
      <RosterStatus desk={desk} />
    </>
  );
}

export default function Scanner(): VNode {
  const desk = useDesk();
  return <Loaded of={desk}>{(opened) => <Station desk={opened} />}</Loaded>;
}
