import { resolve } from "node:path";
import { Failure } from "./failure.ts";
import { openProject } from "./project.ts";
import { openRemote } from "./remote/account.ts";

export const OPTIONS = {
  name: { type: "string" },
  location: { type: "string" },
  remote: { type: "boolean" },
  replace: { type: "boolean" },
  "dry-run": { type: "boolean" },
} as const;

interface Given {
  folder?: string | undefined;
  name?: string;
  location?: string;
  remote?: boolean;
  replace?: boolean;
  "dry-run"?: boolean;
}

interface Command {
  /** What may follow its name. An argument that this does not show is refused. */
  usage: string;
  summary: string;
  run(given: Given): Promise<void>;
}

/** Each loads its own code, so that `start` does not wait for the rest. */
export const COMMANDS: Readonly<Record<string, Command>> = {
  init: {
    usage: "[--name NAME]",
    summary: "Write a project into this folder",
    run: async ({ name }) => (await import("./init.ts")).init(process.cwd(), name),
  },
  start: {
    usage: "",
    summary: "Run local mode (see PORT and HACKDESK_STATE)",
    run: async () => (await import("./start.ts")).start(),
  },
  deploy: {
    usage: "[--dry-run] [--location PLACE] [--replace]",
    summary: "Put it on Cloudflare, or bring it up to date",
    async run(given) {
      const { deploy, rehearseDeploy } = await import("./deploy/deploy.ts");
      // Dying of the signal would leave the temporary file of secrets behind.
      process.once("SIGINT", () => process.exit(130));
      await (given["dry-run"] ? rehearseDeploy : deploy)(openRemote(openProject()), given);
    },
  },
  doctor: {
    usage: "[--remote]",
    summary: "Check the settings, and try what is running",
    async run({ remote }) {
      const { examineLocal, examineRemote } = await import("./doctor/doctor.ts");
      const project = openProject();
      await (remote ? examineRemote(openRemote(project)) : examineLocal(project));
    },
  },
  backup: {
    usage: "[FOLDER] [--remote]",
    summary: "Save the database and the files",
    async run({ folder, remote }) {
      const { backUpLocal, backUpRemote } = await import("./backup/backup.ts");
      const project = openProject();
      await (remote ? backUpRemote(openRemote(project), folder) : backUpLocal(project, folder));
    },
  },
  restore: {
    usage: "FOLDER [--remote] [--replace]",
    summary: "Load a backup",
    async run({ folder, remote, replace = false }) {
      if (!folder) throw new Failure("Name the backup's folder: hackdesk restore FOLDER");
      const { restoreLocal, restoreRemote } = await import("./backup/restore.ts");
      const project = openProject();
      if (remote) await restoreRemote(openRemote(project), resolve(folder), replace);
      else await restoreLocal(project, resolve(folder), replace);
    },
  },
};
