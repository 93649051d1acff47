export {
  ApiError,
  type Client,
  type ClientOptions,
  createClient,
  everyItem,
  type Input,
  type OperationId,
  type Output,
  pathOf,
} from "./client.ts";
export type * as Schemas from "./operations.generated.ts";
