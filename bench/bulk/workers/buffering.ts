// The control for the memory measurement: it reads the files whole before it sends any.
import { watched } from "./watch.ts";

export default watched(async (request, env) => {
  const files: Uint8Array[] = [];
  for (const key of await request.json<string[]>()) {
    const object = await env.FILES.get(key);
    if (object) files.push(await object.bytes());
  }
  const body = new ReadableStream({
    pull(controller) {
      const file = files.shift();
      if (file) controller.enqueue(file);
      else controller.close();
    },
  });
  return new Response(body);
});
