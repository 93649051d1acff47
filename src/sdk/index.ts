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
export {
  createPhaseClient,
  type PhaseClient,
  type PhaseClientOptions,
} from "./phases/phase-client.ts";
export {
  createProvider,
  type ProvidedOutput,
  type ProviderOptions,
  type ProviderRequest,
} from "./phases/provider.ts";
export { ResolutionError, type ResolutionFailure } from "./phases/resolution-error.ts";
export { fromUuid, toUuid } from "./uuid.ts";
