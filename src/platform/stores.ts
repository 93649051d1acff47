// The bindings as the rest of the code uses them: a failure that is not ours becomes an `Outage`.
import { checkBatch, checkParameters, throwIfTooBig } from "./d1-limits.ts";
import { writeInTurn } from "./kv-writes.ts";
import { asOutage, retryAfter } from "./outage.ts";

/** Each wrapper is made once per binding, not per request. */
export function perBinding<Binding extends object, Wrapper>(
  wrap: (binding: Binding) => Wrapper,
): (binding: Binding) => Wrapper {
  const wrappers = new WeakMap<Binding, Wrapper>();
  return (binding) =>
    wrappers.get(binding) ?? (wrappers.set(binding, wrap(binding)).get(binding) as Wrapper);
}

/** Errs towards "writes": a read that holds one of these words is merely not retried. */
const onlyReads = ({ query }: Statement): boolean =>
  /^\s*(select|with)\b/i.test(query) && !/\b(insert|update|delete|replace\s+into)\b/i.test(query);

function throwD1Outage(error: unknown): never {
  throw asOutage("DB", error);
}

/** Only a trip that writes nothing is retried: a write may have committed before it failed. */
function trip<Reply>(statements: readonly Statement[], send: () => Promise<Reply>): Promise<Reply> {
  checkBatch(statements);
  return send().catch((error: unknown) => {
    throwIfTooBig(error);
    if (!statements.every(onlyReads)) throwD1Outage(error);
    return retryAfter(asOutage("DB", error), () => send().catch(throwD1Outage));
  });
}

/** It has the methods that drizzle uses. */
class Statement {
  readonly query: string;
  readonly prepared: D1PreparedStatement;

  constructor(query: string, prepared: D1PreparedStatement) {
    this.query = query;
    this.prepared = prepared;
  }

  bind(...params: unknown[]): Statement {
    checkParameters(params);
    return new Statement(this.query, this.prepared.bind(...params));
  }

  all(): Promise<D1Result> {
    return trip([this], () => this.prepared.all());
  }

  run(): Promise<D1Result> {
    return trip([this], () => this.prepared.run());
  }

  raw(): Promise<unknown[][]> {
    return trip([this], () => this.prepared.raw());
  }
}

export function reachD1(database: D1Database): D1Database {
  return {
    prepare: (query: string) => new Statement(query, database.prepare(query)),
    batch: (statements: Statement[]) =>
      trip(statements, () => database.batch(statements.map(({ prepared }) => prepared))),
  } as unknown as D1Database;
}

function reach<Store extends object, Method extends keyof Store>(
  name: "KV" | "FILES",
  store: Store,
  methods: readonly Method[],
): Pick<Store, Method> {
  const call = async (method: Method, args: unknown[]): Promise<unknown> => {
    try {
      return await (store[method] as (...args: unknown[]) => Promise<unknown>)(...args);
    } catch (error) {
      throw asOutage(name, error);
    }
  };
  const entries = methods.map((method) => [method, (...args: unknown[]) => call(method, args)]);
  return Object.fromEntries(entries);
}

const KV_METHODS = ["get", "getWithMetadata", "put", "delete", "list"] as const;
const R2_METHODS = ["get", "head", "put", "delete", "list"] as const;

export type Kv = Pick<KVNamespace, (typeof KV_METHODS)[number]>;
export type R2 = Pick<R2Bucket, (typeof R2_METHODS)[number]>;

export const reachKv = perBinding((binding: KVNamespace): Kv => {
  const kv = reach("KV", binding, KV_METHODS);
  return { ...kv, put: (key, ...rest) => writeInTurn(key, () => kv.put(key, ...rest)) };
});
export const reachR2 = perBinding((bucket: R2Bucket): R2 => reach("FILES", bucket, R2_METHODS));
