import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

const points = z.int().min(0).max(1_000_000);

export const leaderboardSettings = defineSettings(
  {
    pointsByPlace: z.array(points).max(1000).describe("For first place, second place, and so on."),
    pointsForEntering: points.describe("For an entered project that no place pays."),
  },
  { pointsByPlace: [100, 75, 60, 50, 40, 30, 25, 20, 15, 10], pointsForEntering: 5 },
);
