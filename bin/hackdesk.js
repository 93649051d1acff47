#!/usr/bin/env node
// Runs on the machine's own Node, which may be too old, and hands over to the one we depend on.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const main = new URL("../dist/cli/main.js", import.meta.url);

function ownNode() {
  const require = createRequire(import.meta.url);
  try {
    return require.resolve(`node/${require("node/package.json").bin.node}`);
  } catch {
    console.error(
      'Hackdesk needs Node 24, which the install script of the package "node" fetches. ' +
        "Let npm run that script and then `npm rebuild node`, or install Node 24 yourself.",
    );
    process.exit(1);
  }
}

if (Number.parseInt(process.versions.node, 10) >= 24) {
  await import(main);
} else {
  const args = [fileURLToPath(main), ...process.argv.slice(2)];
  const child = spawn(ownNode(), args, { stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(signal, () => child.kill(signal));
  child.on("exit", (code) => process.exit(code ?? 1));
}
