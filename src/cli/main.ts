import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { COMMANDS, OPTIONS } from "./commands.ts";
import { Failure, reportFailure } from "./failure.ts";
import { MANIFEST_PATH } from "./installation.ts";

const HELP = [
  "Usage: hackdesk COMMAND\n",
  ...Object.entries(COMMANDS).map(
    ([name, { usage, summary }]) => `  ${`${name} ${usage}`.trim()}\n      ${summary}`,
  ),
  "\nWithout --remote, doctor, backup and restore act on local mode's data.",
].join("\n");

async function main([name = "--help", ...args]: string[]): Promise<void> {
  if ([name, ...args].some((arg) => arg === "--help" || arg === "-h")) return console.log(HELP);
  if (name === "--version") {
    return console.log(JSON.parse(readFileSync(MANIFEST_PATH, "utf8")).version);
  }
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) throw new Failure(`There is no command "${name}".\n\n${HELP}`);

  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const stray = [
    ...Object.keys(values)
      .map((option) => `--${option}`)
      .filter((option) => !command.usage.includes(option)),
    ...positionals.slice(command.usage.includes("FOLDER") ? 1 : 0),
  ];
  if (stray.length > 0) {
    throw new Failure(`Unexpected ${stray[0]}. Usage: hackdesk ${name} ${command.usage}`);
  }
  await command.run({ ...values, folder: positionals[0] });
}

await main(process.argv.slice(2)).catch(reportFailure);
