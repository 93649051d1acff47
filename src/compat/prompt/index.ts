import { listPhaseTypes } from "../../core/features/phases/registry.ts";
import { parseJson, readText } from "../../http/body.ts";
import { STATUS_OF_KIND } from "../../http/failure.ts";
import type { CompatibleApi, CompatRoute } from "../framework/api.ts";
import { COURSE_ROUTES } from "./course-routes.ts";
import { PHASE_ROUTES } from "./phase-routes.ts";
import { showType } from "./shapes.ts";

const types: CompatRoute = {
  method: "GET",
  path: "/api/course_phase_types",
  access: "signed-in",
  handle: async ({ ctx }) => Response.json((await listPhaseTypes(ctx)).map(showType)),
};

export const prompt: CompatibleApi = {
  name: "prompt",
  singleEvent: false,
  routes: [types, ...PHASE_ROUTES, ...COURSE_ROUTES],

  async readInput({ req }) {
    const text = req.method === "GET" ? "" : await readText(req.raw);
    return text === "" ? undefined : parseJson(text);
  },

  credential: () => undefined,

  fail({ refusal, exchange }) {
    if (!refusal)
      return Response.json(
        { error: `Server error (request ${exchange.env.requestId})` },
        { status: 500 },
      );
    const error = refusal.kind === "forbidden" ? "Access denied" : refusal.message;
    return Response.json({ error }, { status: STATUS_OF_KIND[refusal.kind] });
  },
};
