import { eq } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { keptScores, reviewHolds, reviewSkips, reviews } from "./tables.ts";

export const reviewData: PersonalData = {
  // Marks stay: they are numbers, given by or to someone who can no longer be named.
  erase: (_, { accountIds }) =>
    [reviewHolds, reviewSkips].map((table) => dropStep(table, among(table.reviewerId, accountIds))),
  export: {
    reviewsHeld: exportRows(
      reviewHolds,
      { registrationId: idSchema, expiresAt: instant },
      ({ db }, { accountId }) =>
        db
          .select({ registrationId: reviewHolds.registrationId, expiresAt: reviewHolds.heldUntil })
          .from(reviewHolds)
          .where(eq(reviewHolds.reviewerId, accountId)),
    ),
    reviewsSkipped: exportRows(reviewSkips, { registrationId: idSchema }, ({ db }, { accountId }) =>
      db.select().from(reviewSkips).where(eq(reviewSkips.reviewerId, accountId)),
    ),
  },
  withheld: [
    { table: reviews, because: "No applicant may see their marks." },
    { table: keptScores, because: "No applicant may see their score." },
  ],
};
