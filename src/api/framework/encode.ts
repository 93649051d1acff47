// `z.encode` walks a schema anew for each value, which was a third of the time of a long list.
// Here the common shapes become plain functions once, and zod is asked about everything else.
// A reply must have its schema's types, but rules meant for input, such as lengths, are not run.
import * as z from "zod";
import { instant } from "../../platform/time.ts";

type Encoder = (value: unknown) => unknown;
type Schema = z.core.$ZodTypes;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const typeOf = (value: unknown): string =>
  typeof value === "number" && !Number.isFinite(value) ? "no number" : typeof value;

/** The `typeof` of a schema for a single plain value. */
function bareType(schema: z.core.$ZodType): string | undefined {
  const { def } = schema._zod;
  return ["string", "number", "boolean"].includes(def.type) ? def.type : undefined;
}

function compile(schema: z.core.$ZodType): Encoder {
  const { def } = (schema as Schema)._zod;
  const byZod: Encoder = (value) => z.encode(schema, value);
  switch (def.type) {
    case "optional":
    case "nullable": {
      const nothing = def.type === "optional" ? undefined : null;
      const inner = encoderOf(def.innerType);
      return (value) => (value === nothing ? value : inner(value));
    }
    case "array": {
      const item = encoderOf(def.element);
      return (value) => (Array.isArray(value) ? value.map(item) : byZod(value));
    }
    case "object": {
      if (def.catchall && def.catchall._zod.def.type !== "never") return byZod;
      // On first use, because a schema may contain itself.
      let fields: [string, Encoder][] | undefined;
      return (value) => {
        if (!isObject(value)) return byZod(value);
        fields ??= Object.entries(def.shape).map(([key, field]) => [key, encoderOf(field)]);
        const encoded: Record<string, unknown> = {};
        for (const [key, encode] of fields) encoded[key] = encode(value[key]);
        return encoded;
      };
    }
    case "record": {
      if (bareType(def.keyType) !== "string") return byZod;
      const item = encoderOf(def.valueType);
      return (value) => {
        if (!isObject(value) || Object.hasOwn(value, "__proto__")) return byZod(value);
        const encoded = { ...value };
        for (const key in encoded) encoded[key] = item(encoded[key]);
        return encoded;
      };
    }
    case "enum": {
      const { values } = schema._zod;
      return (value) => (values?.has(value as string) ? value : byZod(value));
    }
    case "pipe":
      return def.in === instant.in && def.out === instant.out
        ? (value) => (typeof value === "number" ? new Date(value).toISOString() : byZod(value))
        : byZod;
    default: {
      const options = def.type === "union" ? def.options : [schema];
      // A codec may claim a value that a plain option would take too.
      if (options.some((option) => option._zod.def.type === "pipe")) return byZod;
      const types = options.map(bareType);
      return (value) => (types.includes(typeOf(value)) ? value : byZod(value));
    }
  }
}

const encoders = new WeakMap<z.core.$ZodType, Encoder>();

function encoderOf(schema: z.core.$ZodType): Encoder {
  const encoder = encoders.get(schema) ?? compile(schema);
  encoders.set(schema, encoder);
  return encoder;
}

/** A reply as JSON, with only the fields that its schema names. One that does not fit throws. */
export function encodeReply(schema: z.ZodType, reply: unknown): string {
  try {
    return JSON.stringify(encoderOf(schema)(reply));
  } catch {
    // From the top, zod's error names the field.
    return JSON.stringify(z.encode(schema, reply));
  }
}
