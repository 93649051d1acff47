import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatInstant, formatNumber, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Bars, percent, SplitBar } from "../../ui/bars.tsx";
import { Button } from "../../ui/button.tsx";
import { Chips } from "../../ui/chips.tsx";
import { Card, PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { decisionBars, unreleasedIn } from "../admissions/seats.tsx";
import { type LiveFigures, MailTrouble, useLiveFigures } from "../shared/live-figures.tsx";
import { Breakdowns } from "./breakdowns.tsx";
import { ReviewProgress } from "./review-progress.tsx";
import { Timeline } from "./timeline.tsx";

/** Up to this many registrations, every figure is counted afresh whenever the live ones move. */
const QUICK_TO_COUNT = 2000;

interface Props {
  statistics: LiveFigures;
}

function Headlines({ statistics: { funnel, statuses, decisions } }: Props): VNode {
  const { seats } = useEvent().event;
  const { submitted, accepted, confirmed, checkedIn, teams, inTeams } = funnel;
  const taken = seats === null || !decisions ? undefined : decisions.seatsTaken;
  const { draft = 0, withdrawn = 0 } = statuses;
  const withdrawals = withdrawn > 0 ? `${formatNumber(withdrawn)} withdrew, and ` : "";
  const figures = [
    ["Applied", submitted, `${withdrawals}${counted(draft, "draft")} to finish`],
    ["Accepted", accepted, `${percent(accepted, submitted)} of applied`],
    ["Confirmed", confirmed, `${percent(confirmed, accepted)} of accepted`],
    ["Checked in", checkedIn, `${percent(checkedIn, confirmed)} of confirmed`],
    ["Seats taken", taken, `of ${formatNumber(seats ?? 0)}`],
    ["Teams", teams, `with ${counted(inTeams, "person", "people")}`],
  ] as const;
  return (
    <div class="figures">
      {figures.map(
        ([label, count, note]) =>
          count !== undefined && (
            <div key={label} class="card figure">
              <span>{label}</span>
              <strong>{formatNumber(count)}</strong>
              <span class="muted fine">{note}</span>
            </div>
          ),
      )}
    </div>
  );
}

function Charts({ statistics, details }: Props & { details: Schemas.Statistics }): VNode {
  const { event, pathTo } = useEvent();
  const { funnel, decisions, attendance, statuses } = statistics;
  const isReviewed = event.admission === "reviewed";
  return (
    <>
      <Headlines statistics={statistics} />
      <div class="with-aside stretched">
        <Card title="Sign-ups over time">
          <Timeline days={details.daily} />
        </Card>
        <Card title="From sign-up to the door">
          <Bars
            whole={funnel.registered}
            bars={[
              { label: "Signed up", count: funnel.registered },
              { label: "Applied", count: funnel.submitted },
              { label: "Told a decision", count: funnel.released },
              { label: "Accepted", count: funnel.accepted },
              { label: "Confirmed", count: funnel.confirmed },
              { label: "Checked in", count: funnel.checkedIn },
            ]}
          />
        </Card>
      </div>
      <div class="panels">
        {isReviewed && <ReviewProgress review={details.review} />}
        {decisions && (
          <Card title="Decisions made">
            <SplitBar bars={decisionBars(statistics)} />
            <Bars
              bars={[
                { label: "Yet to answer an offer", count: statuses.accepted ?? 0 },
                { label: "Declined", count: statuses.declined ?? 0, tone: "neutral" },
                { label: "Let an offer expire", count: statuses.expired ?? 0, tone: "neutral" },
              ]}
            />
            <a class="fine" href={pathTo("/manage/decisions")}>
              {counted(unreleasedIn(statistics), "decision")} to release
            </a>
          </Card>
        )}
        <Card title="Attendance">
          <Bars
            bars={[
              { label: "Checked in", count: attendance.checkedIn },
              ...attendance.checkpoints.map(({ name, people }) => ({
                label: name,
                count: people,
              })),
            ]}
          />
        </Card>
      </div>
      <Breakdowns questions={details.answers} />
    </>
  );
}

export default function Dashboard(): VNode {
  const { at, event } = useEvent();
  const [kind, setKind] = useState("hacker");
  const live = useLiveFigures(kind);
  const { kinds = {}, statuses } = live.value ?? {};
  const isQuick = Object.values(kinds).reduce((sum, count) => sum + count, 0) <= QUICK_TO_COUNT;
  const read = (refresh: boolean): Promise<Schemas.Statistics> =>
    api.getStatistics({ ...at, query: { kind, refresh } });
  const details = useLoad(
    async () => (live.value ? read(isQuick) : undefined),
    [live.value?.kind, isQuick && JSON.stringify(statuses)],
  );
  async function refresh(): Promise<void> {
    const [fresh] = await Promise.all([read(true), live.reload()]);
    details.set(fresh);
  }
  const options = [...new Set(["hacker", ...Object.keys(kinds)])].map(
    (each) => [each, inWords(each)] as const,
  );
  const actions = (
    <>
      {options.length > 1 && (
        <Chips label="Kind of registration" options={options} chosen={[kind]} onPress={setKind} />
      )}
      <Button onClick={refresh}>Refresh</Button>
    </>
  );
  const [asOf, detailed] = [live.value, details.value].map(
    (figures) => figures && formatInstant(figures.computedAt, event.timeZone),
  );
  return (
    <>
      <PageHeader title="Dashboard" actions={actions}>
        {asOf && `As of ${asOf}`}
        {detailed && detailed !== asOf && `. The timeline, review and answers are from ${detailed}`}
      </PageHeader>
      <MailTrouble figures={live.value} />
      <Loaded of={live}>
        {(now) =>
          now && (
            <Loaded of={details}>
              {(value) => value && <Charts statistics={now} details={value} />}
            </Loaded>
          )
        }
      </Loaded>
    </>
  );
}
