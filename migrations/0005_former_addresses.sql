CREATE TABLE `former_addresses` (
	`account_id` text NOT NULL,
	`email` text NOT NULL,
	PRIMARY KEY(`account_id`, `email`)
);
--> statement-breakpoint
CREATE INDEX `sign_in_flows_by_account` ON `sign_in_flows` (`account_id`);--> statement-breakpoint
CREATE INDEX `mail_sends_by_actor` ON `mail_sends` (`actor_id`);--> statement-breakpoint
CREATE INDEX `local_list_entries_by_email` ON `local_list_entries` (`email`);--> statement-breakpoint
CREATE INDEX `review_skips_by_reviewer` ON `review_skips` (`reviewer_id`);--> statement-breakpoint
CREATE INDEX `links_by_account` ON `links` (`account_id`);--> statement-breakpoint
CREATE INDEX `jobs_by_account` ON `jobs` (`account_id`) WHERE account_id is not null;--> statement-breakpoint
CREATE INDEX `jobs_by_address` ON `jobs` (payload ->> 'to') WHERE payload ->> 'to' is not null;--> statement-breakpoint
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
