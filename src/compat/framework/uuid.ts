export { fromUuid, toUuid } from "../../sdk/uuid.ts";
