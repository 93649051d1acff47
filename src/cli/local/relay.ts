import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

export const HOST = "127.0.0.1";

/** Joins each connection to `port` with one of its own to the target, byte for byte. */
export async function relay(
  port: number,
  targetPort: () => number,
): Promise<{ port: number; close(): void }> {
  const open = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    const target = connect({ host: HOST, port: targetPort(), noDelay: true });
    open.add(client);
    client.pipe(target).pipe(client);
    client.on("error", () => undefined);
    client.on("close", () => {
      open.delete(client);
      target.destroy();
    });
    // A reply may come before the request has been sent whole, and must still get through.
    target.on("error", () => client.end().resume());
  });
  await once(server.listen(port, HOST), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      server.close();
      for (const client of open) client.destroy();
    },
  };
}
