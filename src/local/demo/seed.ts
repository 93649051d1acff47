import type { Context } from "../../core/context.ts";
import { createDemoEvent } from "./event.ts";

export async function seedDemo(ctx: Context): Promise<void> {
  await createDemoEvent(ctx);
}
