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
import { Breakdowns } from "./breakdowns.tsx";
import { ReviewProgress } from "./review-progress.tsx";
import { Timeline } from "./timeline.tsx";

interface Props {
  statistics: Schemas.Statistics;
}

function Headlines({ statistics: { funnel, statuses, decisions } }: Props): VNode {
  const { seats } = useEvent().event;
  const { submitted, accepted, confirmed, checkedIn, teams, inTeams } = funnel;
  const taken = seats === null || !decisions ? undefined : decisions.seatsTaken;
  const figures = [
    ["Applied", submitted, `${counted(statuses.draft ?? 0, "draft")} to finish`],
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

function Charts({ statistics }: Props): VNode {
  const { event, pathTo } = useEvent();
  const { funnel, decisions, attendance, statuses } = statistics;
  const isReviewed = event.admission === "reviewed";
  return (
    <>
      <Headlines statistics={statistics} />
      <div class="with-aside stretched">
        <Card title="Sign-ups over time">
          <Timeline days={statistics.daily} />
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
        {isReviewed && <ReviewProgress review={statistics.review} />}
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
      <Breakdowns questions={statistics.answers} />
    </>
  );
}

export default function Dashboard(): VNode {
  const { at, event } = useEvent();
  const [kind, setKind] = useState("hacker");
  const statistics = useLoad(() => api.getStatistics({ ...at, query: { kind } }), [kind]);
  const refresh = async (): Promise<void> =>
    statistics.set(await api.getStatistics({ ...at, query: { kind, refresh: true } }));
  const { computedAt, kinds = {} } = statistics.value ?? {};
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
  return (
    <>
      <PageHeader title="Dashboard" actions={actions}>
        {computedAt && `As of ${formatInstant(computedAt, event.timeZone)}`}
      </PageHeader>
      <Loaded of={statistics}>{(value) => <Charts statistics={value} />}</Loaded>
    </>
  );
}
