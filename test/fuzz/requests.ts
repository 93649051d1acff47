import { parametersOf } from "./routes.ts";
import { generator } from "./valid.ts";

const isPlain = (value) => value?.constructor === Object;

function generated(route, { document, known }, dice, fullness) {
  const make = generator({ dice, schemas: document.components.schemas, known, fullness });
  const { parameters = [], requestBody } = document.paths[route.path][route.method.toLowerCase()];
  const inQuery = parameters.filter((parameter) => parameter.in === "query");
  const query = inQuery
    .filter(({ name, required }) => required || (name !== "cursor" && dice.chance(fullness)))
    .map(({ name, schema }) => [name, make(schema, name)]);
  const [[mediaType, { schema } = {}] = []] = Object.entries(requestBody?.content ?? {});
  const isUpload = schema?.format === "binary";
  return {
    queryNames: inQuery.map(({ name }) => name),
    query: Object.fromEntries(query),
    body: schema && !isUpload ? make(schema, "body") : undefined,
    upload: isUpload ? dice.pick(known[mediaType]) : undefined,
    headers: isUpload ? { "content-type": mediaType } : {},
  };
}

/** Staff for staff's routes, and a hacker for what people do for themselves. */
function likelyCaller({ access }) {
  const isForStaff = Array.isArray(access) && access.every(({ reach }) => reach === "all");
  return isForStaff ? "admin" : "hacker";
}

/**
 * A request that ought to succeed. A native one is made from the OpenAPI document, and `hint`
 * holds what that cannot say. A compatible route declares no schema, so its hint is all its input.
 */
export function validRequest(route, world, { dice, fullness, hint = {} }) {
  const { method, prefix, api } = route;
  const path = prefix + route.path;
  const known = { ...world.known, ...world.at[hint.at], ...hint.known };
  const params = parametersOf(path).map(({ name, before }) => {
    const values = known[`${before}/`] ?? known[name] ?? ["unknown"];
    return [name, dice.chance(fullness / 2) ? dice.pick(values) : values[0]];
  });
  const made =
    api === "native"
      ? generated(route, { ...world, known }, dice, fullness)
      : { queryNames: [], query: {}, body: method === "GET" ? undefined : {}, headers: {} };
  return {
    ...{ method, path, ...made, as: likelyCaller(route), when: "before" },
    ...hint,
    params: { ...Object.fromEntries(params), ...hint.params },
    query: { ...made.query, ...hint.query },
    body: isPlain(hint.body) ? { ...made.body, ...hint.body } : (hint.body ?? made.body),
    ...(hint.upload && { body: undefined }),
  };
}
