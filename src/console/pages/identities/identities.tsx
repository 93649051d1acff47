import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Card } from "../../ui/display.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { Failed } from "../../ui/loaded.tsx";
import { PasswordField } from "../shared/credentials.tsx";

function Linking(props: {
  me: Schemas.Me;
  provider: Schemas.SignInProvider;
  onClose(): void;
}): VNode {
  const { me, provider, onClose } = props;
  async function begin({ text }: Typed): Promise<void> {
    const body = { provider: provider.name, currentPassword: text("currentPassword") || undefined };
    location.assign((await api.beginIdentityLink({ body })).url);
  }
  return (
    <Dialog title={`Link ${provider.label}`} onClose={onClose}>
      <Form submit={`Continue to ${provider.label}`} onSubmit={begin}>
        {me.hasPassword && <PasswordField name="currentPassword" label="Your password here" />}
      </Form>
    </Dialog>
  );
}

/** Absent on a deployment that has no outside providers. */
export function Identities({ me }: { me: Schemas.Me }): VNode | null {
  const loaded = useLoad(
    () => Promise.all([api.listSignInProviders(), api.listOwnIdentities()]),
    [],
  );
  const [linking, setLinking] = useState<Schemas.SignInProvider>();
  if (loaded.error) return <Failed error={loaded.error} retry={loaded.reload} />;
  if (!loaded.value) return null;
  const [{ items: providers }, { items: identities }] = loaded.value;
  if (providers.length + identities.length === 0) return null;
  const labelOf = (provider: string): string =>
    providers.find(({ name }) => name === provider)?.label ?? inWords(provider);

  async function unlink({ id, provider }: Schemas.LinkedIdentity): Promise<void> {
    const title = `Unlink ${labelOf(provider)}?`;
    if (!(await confirm({ title, detail: "You can link it again later.", action: "Unlink" })))
      return;
    await api.unlinkIdentity({ identity: id });
    await loaded.reload();
  }

  return (
    <Card title="Other ways to sign in">
      {identities.length === 0 && <p class="muted">None is linked yet.</p>}
      {identities.map((identity) => (
        <div key={identity.id} class="heading">
          <p>
            {labelOf(identity.provider)} <span class="muted">{identity.email}</span>
          </p>
          <Button
            small
            label={`Unlink ${labelOf(identity.provider)}`}
            onClick={() => unlink(identity)}
          >
            Unlink
          </Button>
        </div>
      ))}
      <div class="row">
        {providers.map((provider) => (
          <Button key={provider.name} onClick={() => setLinking(provider)}>
            Link {provider.label}
          </Button>
        ))}
      </div>
      {linking && <Linking me={me} provider={linking} onClose={() => setLinking(undefined)} />}
    </Card>
  );
}
