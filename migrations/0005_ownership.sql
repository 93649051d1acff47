CREATE TABLE `former_addresses` (
	`account_id` text NOT NULL,
	`email` text NOT NULL,
	PRIMARY KEY(`account_id`, `email`)
);
--> statement-breakpoint
ALTER TABLE `role_bindings` ADD `unasked` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `registrations` ADD `filed` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `registrations` ADD `ticket_exposed` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `registrations` ADD `ticket_serial` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
CREATE INDEX `sign_in_flows_by_account` ON `sign_in_flows` (`account_id`);--> statement-breakpoint
CREATE INDEX `mail_sends_by_actor` ON `mail_sends` (`actor_id`);--> statement-breakpoint
CREATE INDEX `local_list_entries_by_email` ON `local_list_entries` (`email`);--> statement-breakpoint
CREATE INDEX `review_skips_by_reviewer` ON `review_skips` (`reviewer_id`);--> statement-breakpoint
CREATE INDEX `links_by_account` ON `links` (`account_id`);--> statement-breakpoint
CREATE INDEX `jobs_by_account` ON `jobs` (`account_id`) WHERE account_id is not null;--> statement-breakpoint
CREATE INDEX `jobs_by_address` ON `jobs` (payload ->> 'to') WHERE payload ->> 'to' is not null;--> statement-breakpoint
-- A registration was filed if its holder did not start it, or a file wrote into it while the address
-- was unconfirmed. A draft that an LCS sign-up made together with its account is the holder's own.
-- One that a confirmed holder has worked on since is theirs too.
UPDATE `registrations` SET `filed` = 1, `ticket_exposed` = (
  SELECT `email_verified_at` IS NULL AND (`password_hash` IS NOT NULL
    OR EXISTS (SELECT 1 FROM `identities` WHERE `account_id` = `accounts`.`id`))
  FROM `accounts` WHERE `id` = `registrations`.`account_id`
)
WHERE `erased_at` IS NULL AND EXISTS (
  SELECT 1 FROM `accounts` AS holder, `registration_history` AS past
  WHERE holder.`id` = `registrations`.`account_id` AND past.`registration_id` = `registrations`.`id`
    AND (past.`version` = 1 OR (past.`action` = 'imported' AND holder.`email_verified_at` IS NULL))
    AND past.`actor_id` IS NOT holder.`id`
    AND NOT (past.`actor_id` IS NULL AND past.`at` = holder.`created_at`
      AND past.`snapshot` ->> 'form' = 'lcs' AND past.`snapshot` ->> 'submittedAt' IS NULL
      AND (holder.`password_hash` IS NOT NULL OR holder.`email_verified_at` IS NOT NULL))
    AND (holder.`email_verified_at` IS NULL OR NOT EXISTS (
      SELECT 1 FROM `registration_history` AS own
      WHERE own.`registration_id` = `registrations`.`id` AND own.`actor_id` = holder.`id`
        AND own.`action` IN ('saved', 'submitted', 'joinedTeam')))
);
--> statement-breakpoint
-- Earlier addresses, as far as registrations' history and the mail log still know them.
INSERT OR IGNORE INTO `former_addresses` (`account_id`, `email`)
SELECT holder.`id`, known.`email` FROM (
  SELECT `account_id`, `snapshot` ->> 'email' AS `email`
  FROM `registration_history` JOIN `registrations` ON `id` = `registration_id`
  UNION
  SELECT `account_id`, `payload` ->> 'to' FROM `jobs`
  WHERE `payload` ->> 'template' IN ('email-changed', 'verify-email')
) AS known JOIN `accounts` AS holder ON holder.`id` = known.`account_id`
WHERE known.`email` <> holder.`email`;
