/** What `wrangler.toml` binds. Variables and secrets sit beside these; `settings.ts` reads them. */
export interface Env {
  DB: D1Database;
  KV: KVNamespace;
  FILES: R2Bucket;
  JOBS: Queue<WakeUp>;
  readonly [setting: string]: unknown;
}

/** A queue message says only that jobs are due. The jobs themselves are rows in D1. */
export interface WakeUp {
  requestId: string;
}

export const BINDINGS = ["DB", "KV", "FILES", "JOBS"] as const;
