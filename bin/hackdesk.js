#!/usr/bin/env node
// Runs on the machine's own Node, which may be too old, and hands over to the one we depend on.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const main = new URL("../dist/cli/main.js", import.meta.url);

if (Number.parseInt(process.versions.node, 10) >= 24) {
  await import(main);
} else {
  const require = createRequire(import.meta.url);
  const node = require.resolve(`node/${require("node/package.json").bin.node}`);
  const child = spawn(node, [fileURLToPath(main), ...process.argv.slice(2)], { stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(signal, () => child.kill(signal));
  child.on("exit", (code) => process.exit(code ?? 1));
}
