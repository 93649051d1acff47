import type { VNode } from "preact";
import { TextField } from "../../ui/fields.tsx";

export function EmailField({ label = "Email" }: { label?: string }): VNode {
  return <TextField name="email" label={label} type="email" autoComplete="username" />;
}

export function PasswordField({
  name = "password",
  label = "Password",
}: {
  name?: string;
  label?: string;
}): VNode {
  return <TextField name={name} label={label} type="password" autoComplete="current-password" />;
}

export function NewPasswordField({ label = "Password" }: { label?: string }): VNode {
  return (
    <TextField
      name="password"
      label={label}
      help="At least 8 characters."
      type="password"
      autoComplete="new-password"
    />
  );
}
