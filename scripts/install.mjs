// Runs on the machine's own Node, before anything is installed, so it imports only built-ins.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled() {
  const { packages } = readJson("package-lock.json");
  const { dependencies, devDependencies } = packages[""];
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = `${folder}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === packages[folder].version;
  });
}

if (!isInstalled()) {
  console.log("Installing dependencies. This happens once.");
  execSync("npm ci --include=dev --loglevel=error", { stdio: "inherit" });
}
