import { readFileSync } from "node:fs";

/** The CPU time so far of the main thread of this process's one workerd. It needs Linux. */
export function workerdCpuMs(): number {
  const { pid } = process;
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ");
  const [workerd, another] = children.filter(
    (child) => readFileSync(`/proc/${child}/comm`, "utf8").trim() === "workerd",
  );
  if (!workerd || another) throw new Error("Exactly one server must be running.");
  return Number.parseInt(readFileSync(`/proc/${workerd}/schedstat`, "utf8"), 10) / 1e6;
}
