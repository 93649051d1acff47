import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, pathOf, type Schemas } from "../../data/api.ts";
import { forgetDevice } from "../../data/device.ts";
import { counted } from "../../data/format.ts";
import { mayLoseWaitingScans } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Card } from "../../ui/display.tsx";
import { DownloadLink } from "../../ui/download-link.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { PasswordField } from "../shared/credentials.tsx";

async function erase({ text }: Typed): Promise<void> {
  const password = text("password") || undefined;
  await api.eraseOwnAccount({ body: { confirmEmail: text("confirmEmail"), password } });
  await forgetDevice();
  location.assign("/erased");
}

export function OwnData({ me }: { me: Schemas.Me }): VNode {
  const [toErase, setToErase] = useState<Schemas.OwnData>();
  async function ask(): Promise<void> {
    if (await mayLoseWaitingScans("Go on anyway")) setToErase(await api.getOwnData());
  }
  return (
    <Card title="Your data">
      <p class="muted">Take a copy of all that is kept about you, or erase it for good.</p>
      <div class="row">
        <DownloadLink class="button" href={pathOf("getOwnData", {})} fileName="my-data.json">
          Download my data
        </DownloadLink>
        <Button onClick={ask}>Erase my account</Button>
      </div>
      {toErase && (
        <Dialog title="Erase your account?" onClose={() => setToErase(undefined)}>
          <p>
            This erases your account and {counted(toErase.registrations.length, "registration")},
            with your answers and files. You give up any seat and team. It cannot be undone.
          </p>
          <Form submit="Erase for good" look="danger" onSubmit={erase}>
            <TextField
              name="confirmEmail"
              label={`Type ${me.email} to confirm`}
              autoComplete="off"
            />
            {me.hasPassword && <PasswordField />}
          </Form>
        </Dialog>
      )}
    </Card>
  );
}
