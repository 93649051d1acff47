ALTER TABLE `role_bindings` ADD `unasked` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `registrations` ADD `filed` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `registrations` ADD `ticket_serial` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
-- A registration was filed if its holder did not start it, or if a file wrote into an unconfirmed
-- account's draft or changed its name. The draft that an LCS sign-up makes is the holder's own.
UPDATE `registrations` SET `filed` = 1
WHERE `erased_at` IS NULL AND EXISTS (
  SELECT 1 FROM `accounts` AS holder, `registration_history` AS past
  WHERE holder.`id` = `registrations`.`account_id` AND past.`registration_id` = `registrations`.`id`
    AND CASE
      WHEN past.`version` > 1 THEN past.`action` = 'imported' AND holder.`email_verified_at` IS NULL
        AND (past.`snapshot` ->> 'submittedAt' IS NULL OR EXISTS (
          SELECT 1 FROM `registration_history` AS earlier
          WHERE earlier.`registration_id` = past.`registration_id` AND earlier.`version` = past.`version` - 1
            AND (lower(earlier.`snapshot` ->> '$.answers.firstName') <> lower(past.`snapshot` ->> '$.answers.firstName')
              OR lower(earlier.`snapshot` ->> '$.answers.lastName') <> lower(past.`snapshot` ->> '$.answers.lastName'))))
      WHEN past.`actor_id` IS NULL THEN NOT (past.`at` = holder.`created_at` AND past.`snapshot` ->> 'form' = 'lcs'
        AND (holder.`password_hash` IS NOT NULL OR holder.`email_verified_at` IS NOT NULL))
      ELSE past.`actor_id` <> holder.`id`
    END
);
--> statement-breakpoint
UPDATE `role_bindings` SET `unasked` = 1
WHERE (`event_id`, `account_id`) IN (
  SELECT `event_id`, `target` FROM `audit_trail` WHERE `action` = 'role.granted'
  EXCEPT
  SELECT `event_id`, `details` ->> 'accountId' FROM `audit_trail` WHERE `action` = 'invitation.accepted'
);
