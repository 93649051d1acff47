import { eq } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { follows } from "./tables.ts";

const follow = { accountId: idSchema, createdAt: instant };

export const profileData: PersonalData = {
  erase: (_, { accountIds }) =>
    dropStep(follows, among(follows.followerId, accountIds), among(follows.followedId, accountIds)),
  export: {
    following: exportRows(follows, follow, ({ db }, { accountId }) =>
      db
        .select({ accountId: follows.followedId, createdAt: follows.createdAt })
        .from(follows)
        .where(eq(follows.followerId, accountId)),
    ),
    followers: exportRows(follows, follow, ({ db }, { accountId }) =>
      db
        .select({ accountId: follows.followerId, createdAt: follows.createdAt })
        .from(follows)
        .where(eq(follows.followedId, accountId)),
    ),
  },
};
