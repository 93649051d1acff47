import type { Schemas } from "../../data/api.ts";
import { counted, formatNumber } from "../../data/format.ts";

/** Nothing, unless the daily quota would hold some of the mail back. */
export function quotaWarning(quota: Schemas.QuotaForecast | undefined): string | undefined {
  if (!quota?.later) return undefined;
  const { today, later, days } = quota;
  const start =
    today === 0
      ? `The daily mail quota has no room today, so ${counted(later, "mail")}`
      : `The daily mail quota has room for only ${formatNumber(today)} today, so ${formatNumber(later)} more`;
  return `${start} will go by ${later === 1 ? "itself" : "themselves"} later, the last in about ${counted(days, "day")}.`;
}
