import deployed from "../../../src/index.ts";
import { watched } from "./watch.ts";

export default watched(deployed.fetch);
