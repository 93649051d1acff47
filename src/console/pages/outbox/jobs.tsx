import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { counted, inWords } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { PageHeader } from "../../ui/display.tsx";
import { Checkbox } from "../../ui/fields.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";
import { useScope } from "../shared/scope.ts";

export default function Jobs(): VNode {
  const { at, when } = useScope();
  const [status, setStatus] = useState<"failed" | "pending">("failed");
  const list = usePaged(
    (cursor) => {
      const query = { cursor, status };
      return at ? api.listEventJobs({ ...at, query }) : api.listJobs({ query });
    },
    [status],
  );

  async function retry({ id }: Schemas.Job): Promise<void> {
    await (at ? api.retryEventJob({ ...at, job: id }) : api.retryJob({ job: id }));
    toast("It will be tried again.");
    await list.reload();
  }

  async function retryAll(): Promise<void> {
    const run = (dryRun: boolean): Promise<{ retried: number }> =>
      at
        ? api.retryFailedEventJobs({ ...at, query: { dryRun } })
        : api.retryFailedJobs({ query: { dryRun } });
    const title = `Retry ${counted((await run(true)).retried, "job")}?`;
    if (!(await confirm({ title, detail: "Any mail among them is sent now.", action: "Retry" })))
      return;
    toast(`${counted((await run(false)).retried, "job")} will be tried again.`);
    await list.reload();
  }

  const hasFailed = list.value?.items.some((job) => job.status === "failed");
  return (
    <>
      <PageHeader
        title="Failed jobs"
        actions={
          hasFailed && (
            <Button look="primary" onClick={retryAll}>
              Retry all
            </Button>
          )
        }
      >
        Mail and other background work that was given up on. Mend the cause, then retry.
      </PageHeader>
      <Checkbox
        name="status"
        label="Show those still waiting instead"
        value={status === "pending"}
        onChange={(isOn) => setStatus(isOn ? "pending" : "failed")}
      />
      <Loaded of={list}>
        {({ items }) => (
          <Table<Schemas.Job>
            label="Jobs"
            rows={items}
            keyOf={({ id }) => id}
            empty={status === "failed" ? "Nothing has failed" : "Nothing is waiting"}
            columns={[
              {
                header: "Job",
                cell: (job) => <TwoLines main={inWords(job.kind)}>{job.lastError}</TwoLines>,
              },
              { header: "Tries", numeric: true, cell: ({ attempts }) => attempts },
              {
                header: status === "failed" ? "Failed" : "Due",
                cell: (job) => when(job.finishedAt ?? job.dueAt),
              },
              actionsColumn(
                (job) =>
                  job.status === "failed" && (
                    <RowAction on={inWords(job.kind)} onClick={() => retry(job)}>
                      Retry
                    </RowAction>
                  ),
              ),
            ]}
          />
        )}
      </Loaded>
      <ShowMore of={list} />
    </>
  );
}
