// The Worker, with storage that fails when a request's headers say so.
import worker from "../../src/index.ts";

/** A binding whose `method` works `times` times and then fails. */
function failing(binding, method, times) {
  let left = times;
  return new Proxy(binding, {
    get: (_, name) =>
      name === method && left-- <= 0
        ? () => Promise.reject(new Error("D1_ERROR: The storage is gone."))
        : binding[name].bind(binding),
  });
}

/** Ends a failed body as if it were whole, as some proxies and runtimes do. */
function endedQuietly(response) {
  const { readable, writable } = new TransformStream();
  response.body.pipeTo(writable, { preventAbort: true }).catch(() => writable.close());
  return new Response(readable, response);
}

export default {
  async fetch(request, env, execution) {
    const times = (name) => Number(request.headers.get(name) ?? Infinity);
    const DB = failing(env.DB, "batch", times("batches"));
    const FILES = failing(env.FILES, "get", times("files"));
    const response = await worker.fetch(request, { ...env, DB, FILES }, execution);
    return request.headers.has("quiet") ? endedQuietly(response) : response;
  },
};
