import fc from "fast-check";

const MAX_LEVELS = 5;

/** Of text that nothing else describes. */
const words = fc.string({ unit: fc.constantFrom(..."abcdefgh XYZ019éß李😀'-"), minLength: 1 });

function fits(schema, value) {
  if (schema.enum) return schema.enum.includes(value);
  const type = Array.isArray(value) ? "array" : typeof value;
  const types = [schema.type].flat().map((name) => (name === "integer" ? "number" : name));
  return types.includes(type) && (!schema.pattern || new RegExp(schema.pattern).test(value));
}

/**
 * Makes values that satisfy a JSON Schema of the OpenAPI document. `known` has real values by
 * field name. `fullness` is the percentage of optional fields that are given.
 */
export function generator({ dice, schemas, known, fullness }) {
  function text({ format, pattern, minLength = 1, maxLength = 40 }) {
    const instant = new Date(Date.now() + dice.below(100) * 3_600_000).toISOString();
    if (format === "date-time") return instant;
    if (format === "date") return instant.slice(0, 10);
    if (format === "email") return dice.pick(known.email);
    if (format === "uri") return dice.pick(known.url);
    const made = dice.sample(pattern ? fc.stringMatching(new RegExp(pattern)) : words);
    return made.slice(0, maxLength).toWellFormed().padEnd(minLength, "a");
  }

  function number({ exclusiveMinimum = -1, minimum = exclusiveMinimum + 1, maximum = 1e6 }) {
    const least = Math.max(minimum, 0);
    return dice.chance(fullness / 4) ? maximum : Math.min(least + dice.below(4), maximum);
  }

  function object({ properties = {}, required = [], additionalProperties }, level) {
    const given = Object.entries(properties).filter(
      ([key]) => required.includes(key) || (level < MAX_LEVELS && dice.chance(fullness)),
    );
    if (additionalProperties && dice.chance(fullness)) given.push(["note", additionalProperties]);
    return Object.fromEntries(given.map(([key, inner]) => [key, make(inner, key, level + 1)]));
  }

  function make(schema, name, level = 0) {
    if (schema.$ref) return make(schemas[schema.$ref.split("/").at(-1)], name, level);
    const options = schema.anyOf ?? schema.oneOf ?? schema.allOf?.slice(0, 1);
    if (options) return make(dice.pick(options), name, level);
    const real = known[name]?.filter((value) => fits(schema, value));
    if (real?.length) return structuredClone(dice.chance(fullness) ? dice.pick(real) : real[0]);
    if (schema.enum) return dice.pick(schema.enum);
    const types = [schema.type ?? "string"].flat();
    switch (dice.chance(fullness) ? dice.pick(types) : types[0]) {
      case "object":
        return object(schema, level);
      case "array": {
        const length = Math.max(schema.minItems ?? 1, dice.chance(fullness) ? dice.below(4) : 0);
        return Array.from({ length }, () => make(schema.items, name.replace(/s$/, ""), level + 1));
      }
      case "string":
        return text(schema);
      case "boolean":
        return dice.chance(50);
      case "null":
        return null;
      default:
        return number(schema);
    }
  }

  return make;
}
