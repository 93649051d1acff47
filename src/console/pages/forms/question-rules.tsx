import type { VNode } from "preact";
import { Checkbox, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import type { Question } from "../../ui/questions/model.ts";
import { takesNumber, takesYesOrNo } from "./condition.tsx";

type Rules = NonNullable<Question["save"]>;
type Limits = Partial<Record<"min" | "max" | "minWords" | "maxWords", string>>;

function limitsOf(type: Question["type"]): Limits {
  if (takesYesOrNo(type)) return {};
  if (takesNumber(type)) return { min: "Lowest number", max: "Highest number" };
  if (type === "choices") return { min: "Fewest choices", max: "Most choices" };
  return {
    min: "Fewest characters",
    max: "Most characters",
    minWords: "Fewest words",
    maxWords: "Most words",
  };
}

export function readRules({ number, text, checked }: Typed, name: string): Rules {
  return {
    required: checked(`${name}.required`) || undefined,
    min: number(`${name}.min`) ?? undefined,
    max: number(`${name}.max`) ?? undefined,
    minWords: number(`${name}.minWords`) ?? undefined,
    maxWords: number(`${name}.maxWords`) ?? undefined,
    pattern: text(`${name}.pattern`) || undefined,
  };
}

interface Props {
  name: "save" | "submit";
  type: Question["type"];
  value: Rules | undefined;
}

export function RuleFields({ name, type, value = {} }: Props): VNode {
  const limits = limitsOf(type);
  return (
    <div class="editor-fields">
      {(Object.keys(limits) as (keyof Limits)[]).map((key) => (
        <TextField
          key={key}
          name={`${name}.${key}`}
          label={limits[key]}
          type="number"
          value={String(value[key] ?? "")}
        />
      ))}
      {limits.minWords && (
        <TextField
          name={`${name}.pattern`}
          label="Pattern"
          help="A regular expression for the whole answer."
          value={value.pattern}
        />
      )}
      {name === "save" && (
        <Checkbox name="save.required" label="Needed even to save a draft" value={value.required} />
      )}
    </div>
  );
}
