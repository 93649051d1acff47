import { once } from "node:events";
import type { Server } from "./server.ts";

export interface Inspector extends Disposable {
  call<Result>(method: string): Promise<Result>;
}

/** For a server that was started with an `inspectorPort`. */
export async function inspect({ miniflare }: Server): Promise<Inspector> {
  const { host } = await miniflare.getInspectorURL();
  const targets = await fetch(`http://${host}/json`);
  const [target] = await targets.json<{ webSocketDebuggerUrl: string }[]>();
  const socket = new WebSocket(target?.webSocketDebuggerUrl ?? "");
  await once(socket as never, "open");
  const waiting = new Map<number, (result: never) => void>();
  socket.addEventListener("message", ({ data }) => {
    const { id, result } = JSON.parse(String(data));
    waiting.get(id)?.(result as never);
  });
  return {
    call: (method) =>
      new Promise((resolve) => {
        const id = waiting.size + 1;
        waiting.set(id, resolve);
        socket.send(JSON.stringify({ id, method }));
      }),
    [Symbol.dispose]: () => socket.close(),
  };
}
