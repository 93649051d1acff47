import { randomBytes } from "node:crypto";
import { chmodSync, existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { withLocalBucket } from "../../../src/cli/backup/local-bucket.ts";
import { HACKDESK, hackdesk, launch, newProject, serve, succeeds } from "../support.ts";
import { contentsOf, databaseFileIn, unpackOldBackup } from "./data.ts";

const root = newProject();
const stateAt = (name) => ({ folder: join(root, name), storage: join(root, name, "data") });
const contentsAt = (name) => contentsOf(databaseFileIn(stateAt(name).storage));
const runIn = (HACKDESK_STATE, ...args) => hackdesk(root, args, { HACKDESK_STATE });

const KEY = "../odd/résumé 1.pdf";
const BYTES = randomBytes(100_000);
const METADATA = { httpMetadata: { contentType: "application/pdf" }, customMetadata: { a: "b" } };

test("local mode serves a backup that 0.1.0 made, and is backed up while it runs", async () => {
  chmodSync(join(unpackOldBackup(join(root, "old")), "database.sqlite"), 0o400);
  await succeeds(runIn("first", "restore", "old"));
  await withLocalBucket(stateAt("first"), (bucket) => bucket.put(KEY, new Blob([BYTES]), METADATA));

  const server = await serve(root, { HACKDESK_STATE: "first" });
  const [{ slug }] = (await (await fetch(`${server.url}/api/v1/events`)).json()).items;
  const { accessToken } = await fetch(`${server.url}/api/v1/auth/login`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ email: "root@example.com", password: "a made-up password" }),
  }).then((reply) => reply.json());
  const file = await fetch(`${server.url}/api/v1/events/${slug}/named-files/maps/floor.pdf`, {
    headers: { authorization: `Bearer ${accessToken}` },
  });
  expect(await file.text()).toBe("Wi-Fi: hackdesk");

  expect(await succeeds(runIn("first", "backup", "saved"))).toMatch(/^Files: 2 of 2$/m);
  await server.stop();
});

test("a restore that was killed leaves nothing, and the next brings back all", async () => {
  const first = launch([...HACKDESK, "restore", "saved"], root, { HACKDESK_STATE: "second" });
  await first.printed("Restoring");
  first.child.kill("SIGKILL");
  await first.ended;
  expect(existsSync(stateAt("second").storage)).toBe(false);

  await succeeds(runIn("second", "restore", "saved"));
  expect(contentsAt("second")).toEqual(contentsOf(join(root, "saved/database.sqlite")));
  expect(contentsAt("second").rows.registrations).toEqual(contentsAt("first").rows.registrations);
  await withLocalBucket(stateAt("second"), async (bucket) => {
    expect(await Array.fromAsync(bucket.list())).toContainEqual(
      expect.objectContaining({ key: KEY, ...METADATA }),
    );
    expect(BYTES.equals(await buffer(await bucket.get(KEY)))).toBe(true);
  });
});

test("data is replaced neither unasked nor by a damaged backup", async () => {
  const before = contentsAt("second");
  expect((await runIn("second", "restore", "old")).output).toContain("--replace");
  truncateSync(join(root, "saved/database.sqlite"), 8192);
  expect((await runIn("second", "restore", "saved", "--replace")).output).toContain("damaged");
  expect(contentsAt("second")).toEqual(before);
});
