import type { VNode } from "preact";
import { Field } from "../../ui/form.tsx";

interface Props {
  help: string;
  onChoose(file: File | undefined): void;
}

export function SpreadsheetField({ help, onChoose }: Props): VNode {
  return (
    <Field name="file" label="Spreadsheet" help={help}>
      {(control) => (
        <input
          {...control}
          type="file"
          accept=".csv,.tsv,.txt,.xlsx"
          // Otherwise a browser says nothing when the same file is chosen again.
          onClick={(event) => {
            event.currentTarget.value = "";
          }}
          onChange={(event) => onChoose(event.currentTarget.files?.[0])}
        />
      )}
    </Field>
  );
}
