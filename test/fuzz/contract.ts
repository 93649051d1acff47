import { dereference, validate } from "@cfworker/json-schema";

const REFERENCE = "#/components/schemas/";

/** Gives a function that says how a reply departs from the OpenAPI document, if it does. */
export function contractOf(document) {
  const { paths, components } = JSON.parse(
    JSON.stringify(document).replaceAll(REFERENCE, "#/$defs/"),
  );
  const replySchemas = Object.values(paths)
    .flatMap((operations) => Object.values(operations))
    .flatMap(({ responses }) => Object.values(responses))
    .flatMap(({ content = {} }) => Object.values(content).map(({ schema }) => schema));
  const lookup = dereference({ $defs: components.schemas, anyOf: replySchemas });

  return ({ method, path }, { status, headers, body, bytes }) => {
    const { responses } = paths[path][method.toLowerCase()];
    const response = responses[status] ?? (status >= 400 && responses.default);
    if (!response) return `status ${status} is not in the document`;
    if (Object.keys(response.content ?? {}).length === 0)
      return bytes.length > 0 ? "a body is not in the document" : undefined;
    const mediaType = headers.get("content-type")?.split(";")[0];
    const content = response.content[mediaType] ?? response.content["*/*"];
    if (!content) return `media type ${mediaType} is not in the document`;
    if (content.schema.format === "binary") return undefined;
    if (status >= 400 && body.status !== status) return `the problem says ${body.status}`;
    const error = validate(body, content.schema, "2020-12", lookup).errors.at(-1);
    return error && `${error.instanceLocation}: ${error.error}`;
  };
}
