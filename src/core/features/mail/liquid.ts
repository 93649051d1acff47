import { Liquid, type LiquidOptions, type Template as Parsed } from "liquidjs";

export type Tags = Readonly<Record<string, string | undefined>>;

// A deployed Worker's clock stands still while it computes, so Liquid's time limit would never
// strike. Without loops and includes, a template's cost is bounded by its length instead.
const ALLOWED_TAGS = new Set(["if", "unless", "case", "comment", "#", "raw"]);

const ALLOWED_FILTERS = new Set(
  `append capitalize default downcase escape first last prepend remove replace size slice split
   strip truncate truncatewords upcase url_encode`.split(/\s+/),
);

const LONGEST_OUTPUT = 200_000;
const MAX_REMEMBERED = 200;

export interface Engine {
  /** Throws an error that says what is wrong with the source, and where. */
  render(source: string, tags: Tags): string;
  /** The merge tags that the source reads. */
  tagsIn(source: string): string[];
}

function createEngine(options: LiquidOptions): Engine {
  const liquid = new Liquid({
    ...options,
    ownPropertyOnly: true,
    strictFilters: true,
    memoryLimit: 2 * LONGEST_OUTPUT,
    templates: {},
  });
  for (const name of Object.keys(liquid.tags)) {
    if (!ALLOWED_TAGS.has(name)) delete liquid.tags[name];
  }
  for (const name of Object.keys(liquid.filters)) {
    if (!ALLOWED_FILTERS.has(name)) delete liquid.filters[name];
  }

  const known = new Map<string, Parsed[]>();
  function parse(source: string): Parsed[] {
    if (known.size >= MAX_REMEMBERED) known.clear();
    const parsed = known.get(source) ?? liquid.parse(source);
    known.set(source, parsed);
    return parsed;
  }

  return {
    render(source, tags) {
      const output: string = liquid.renderSync(parse(source), tags);
      if (output.length > LONGEST_OUTPUT) throw new Error("the result is too long");
      return output;
    },
    tagsIn: (source) => liquid.globalVariablesSync(parse(source), { partials: false }),
  };
}

export const plainLiquid = createEngine({});

/** Escapes all that it prints. There is no `raw` filter to turn that off. */
export const htmlLiquid = createEngine({ outputEscape: "escape" });

/** Renders each value of a record of templates, such as a list's merge fields. */
export function renderEach(
  sources: Readonly<Record<string, string>>,
  tags: Tags,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(sources).map(([name, source]) => [name, plainLiquid.render(source, tags)]),
  );
}
