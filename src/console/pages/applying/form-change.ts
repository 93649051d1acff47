import { api, type Schemas } from "../../data/api.ts";
import { isSame } from "../../data/merge.ts";

/** Whether the form now asks anything other than this tab shows. Offline, nobody can tell. */
export async function hasFormChanged(at: { event: string }, shown: Schemas.Form): Promise<boolean> {
  const latest = await api.getForm({ ...at, form: shown.key }).catch(() => shown);
  return !isSame([latest.questions, latest.files], [shown.questions, shown.files]);
}
