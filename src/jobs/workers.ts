import { type JobWorker, jobWorker } from "../core/kernel/outbox/workers.ts";
import { MANIFESTS } from "../core/manifests.ts";
import { CHANGE_JOB, tellListeners } from "../core/model/registrations/listeners.ts";

const listeners = new Map(
  MANIFESTS.flatMap(({ name, onRegistrationChange }) =>
    onRegistrationChange ? [[name, onRegistrationChange] as const] : [],
  ),
);

export const JOB_WORKERS: readonly JobWorker[] = [
  jobWorker(CHANGE_JOB, tellListeners(listeners), { costly: true }),
  ...MANIFESTS.flatMap(({ jobs = [] }) => jobs),
];
