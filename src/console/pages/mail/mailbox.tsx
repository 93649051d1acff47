import type { VNode } from "preact";
import { useLocation } from "preact-iso";
import { useLive } from "../../data/use-live.ts";
import { Card, Empty, PageHeader } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { LinkedText } from "../../ui/linked-text.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { type Mail, readMailbox } from "../shared/local-mail.ts";

const REFRESH_MS = 2000;

function Mails({ mails }: { mails: readonly Mail[] }): VNode {
  if (mails.length === 0) return <Empty title="No mail yet">New mail appears by itself.</Empty>;
  return (
    <>
      {mails.map(({ to, subject, text }, index) => (
        <Card
          key={mails.length - index}
          title={subject}
          actions={<span class="muted">To {to}</span>}
        >
          <LinkedText text={text.trim()} />
        </Card>
      ))}
    </>
  );
}

export default function Mailbox(): VNode {
  const { query, route } = useLocation();
  const to = query.to ?? "";
  const mailbox = useLive(() => readMailbox(to), [to], { everyMs: REFRESH_MS });
  const filter = async ({ text }: Typed): Promise<void> =>
    route(`/mailbox?${new URLSearchParams({ to: text("to").trim() })}`, true);
  return (
    <div class="readable stack">
      <PageHeader title="Mailbox">In local mode, mail lands here and goes to nobody.</PageHeader>
      <Loaded of={mailbox}>
        {(mails) =>
          mails === null ? (
            <Empty title="This site has no mailbox">It sends real mail, so look in your own.</Empty>
          ) : (
            <>
              <div class="one-line">
                <Form submit="Show" losesNothing look="plain" onSubmit={filter}>
                  <TextField name="to" label="Only mail to" type="email" value={to} />
                </Form>
              </div>
              <Mails mails={mails} />
            </>
          )
        }
      </Loaded>
    </div>
  );
}
