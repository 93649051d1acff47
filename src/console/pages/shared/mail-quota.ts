import type { Schemas } from "../../data/api.ts";
import { counted, formatNumber } from "../../data/format.ts";

/** Nothing, unless the daily quota would hold some of the mail back. */
export function quotaWarning(quota: Schemas.QuotaForecast | undefined): string | undefined {
  if (!quota?.later) return undefined;
  const { today, later, days } = quota;
  const mails = counted(today + later, "mail");
  const room =
    today === 0
      ? "no room left today"
      : `room for only ${formatNumber(today)} of these ${mails} today`;
  return `The daily mail quota has ${room}. What waits goes by itself, which takes about ${counted(days, "day")}.`;
}
