import type { VNode } from "preact";
import { useLocation } from "preact-iso";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { Checkbox, Select, TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";

export function AddPerson({ onClose }: { onClose(): void }): VNode {
  const { at, pathTo } = useEvent();
  const { route } = useLocation();
  const forms = useLoad(() => api.listForms(at), []);

  async function add({ text, checked }: Typed): Promise<void> {
    const submit = checked("submit");
    const body = { email: text("email"), form: text("form"), submit, incomplete: submit };
    const { id } = await api.createRegistration({ ...at, body });
    route(pathTo(`/manage/registrations/${id}`));
  }

  return (
    <Dialog title="Add a person" onClose={onClose}>
      <Loaded of={forms}>
        {({ items }) => (
          <Form submit="Add" onSubmit={add}>
            <TextField name="email" type="email" label="Email" />
            <Select name="form" label="Form" options={items.map(({ key, name }) => [key, name])} />
            <Checkbox
              name="submit"
              label="Count it as submitted"
              help="Otherwise it is a draft. You can fill in their answers next."
            />
          </Form>
        )}
      </Loaded>
    </Dialog>
  );
}
