CREATE TABLE `api_tokens` (
	`id` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`account_id` text NOT NULL,
	`name` text NOT NULL,
	`roles` text NOT NULL,
	`event_id` text,
	`created_at` integer NOT NULL,
	`expires_at` integer,
	FOREIGN KEY (`account_id`) REFERENCES `accounts`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `api_tokens_hash_unique` ON `api_tokens` (`hash`);--> statement-breakpoint
CREATE INDEX `api_tokens_by_account` ON `api_tokens` (`account_id`);--> statement-breakpoint
CREATE TABLE `custom_roles` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`description` text DEFAULT '' NOT NULL,
	`grants` text NOT NULL,
	`spelling` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `custom_roles_name_unique` ON `custom_roles` (`name`);--> statement-breakpoint
CREATE TABLE `role_bindings` (
	`id` text PRIMARY KEY NOT NULL,
	`account_id` text NOT NULL,
	`role` text NOT NULL,
	`title` text,
	`event_id` text,
	`provided` integer DEFAULT false NOT NULL,
	`handed_over` integer DEFAULT false NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`account_id`) REFERENCES `accounts`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `role_bindings_once` ON `role_bindings` (`account_id`,`role`,`event_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `role_bindings_once_per_deployment` ON `role_bindings` (`role`,`account_id`) WHERE event_id is null;--> statement-breakpoint
CREATE INDEX `role_bindings_by_event` ON `role_bindings` (`event_id`,`role`);--> statement-breakpoint
CREATE TABLE `spent_setup_tokens` (
	`hash` text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE `accounts` (
	`id` text PRIMARY KEY NOT NULL,
	`email` text NOT NULL,
	`email_verified_at` integer,
	`username` text,
	`profile` text DEFAULT '{}' NOT NULL,
	`password_hash` text,
	`session_epoch` integer DEFAULT 0 NOT NULL,
	`kept_session_id` text,
	`banned_at` integer,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `accounts_email_unique` ON `accounts` (`email`);--> statement-breakpoint
CREATE UNIQUE INDEX `accounts_by_username` ON `accounts` (lower(username)) WHERE username is not null;--> statement-breakpoint
CREATE TABLE `revoked_sessions` (
	`id` text NOT NULL,
	`account_id` text NOT NULL,
	`expires_at` integer NOT NULL,
	PRIMARY KEY(`account_id`, `id`)
);
--> statement-breakpoint
CREATE INDEX `revoked_sessions_by_expiry` ON `revoked_sessions` (`expires_at`);--> statement-breakpoint
CREATE TABLE `session_rotations` (
	`id` text PRIMARY KEY NOT NULL,
	`generation` integer NOT NULL,
	`request_id` text NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `checkpoints` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`key` text NOT NULL,
	`name` text NOT NULL,
	`description` text DEFAULT '' NOT NULL,
	`starts_at` integer,
	`limit_per_person` integer DEFAULT 1,
	`needs_check_in` integer DEFAULT true NOT NULL,
	`needs_admission` integer DEFAULT true NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `checkpoints_by_key` ON `checkpoints` (`event_id`,`key`);--> statement-breakpoint
CREATE TABLE `linked_codes` (
	`event_id` text NOT NULL,
	`code` text NOT NULL,
	`registration_id` text NOT NULL,
	PRIMARY KEY(`event_id`, `code`),
	FOREIGN KEY (`registration_id`) REFERENCES `registrations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `linked_codes_by_registration` ON `linked_codes` (`registration_id`);--> statement-breakpoint
CREATE TABLE `scans` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`nonce` text NOT NULL,
	`registration_id` text,
	`checkpoint_id` text,
	`scanned_at` integer NOT NULL,
	`received_at` integer NOT NULL,
	`scanner_id` text,
	`count` integer NOT NULL,
	`flag` text,
	`entered_at` integer,
	`exited_at` integer,
	`undone_at` integer,
	FOREIGN KEY (`registration_id`) REFERENCES `registrations`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`checkpoint_id`) REFERENCES `checkpoints`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `scans_once` ON `scans` (`event_id`,`nonce`);--> statement-breakpoint
CREATE INDEX `scans_by_event` ON `scans` (`event_id`,`id`);--> statement-breakpoint
CREATE INDEX `scans_by_registration` ON `scans` (`registration_id`,`checkpoint_id`);--> statement-breakpoint
CREATE INDEX `scans_by_checkpoint` ON `scans` (`checkpoint_id`,`id`) WHERE checkpoint_id is not null;--> statement-breakpoint
CREATE TABLE `audit_trail` (
	`sequence` integer PRIMARY KEY NOT NULL,
	`at` integer NOT NULL,
	`event_id` text,
	`actor_id` text,
	`token_id` text,
	`action` text NOT NULL,
	`target` text,
	`details` text DEFAULT '{}' NOT NULL,
	`request_id` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `audit_trail_by_event` ON `audit_trail` (`event_id`);--> statement-breakpoint
CREATE TABLE `announcements` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`posted_at` integer NOT NULL,
	`edited_at` integer,
	`text` text NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `announcements_by_event` ON `announcements` (`event_id`,`id`);--> statement-breakpoint
CREATE TABLE `schedule_items` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`title` text NOT NULL,
	`location` text DEFAULT '' NOT NULL,
	`starts_at` integer NOT NULL,
	`ends_at` integer,
	`edited_at` integer NOT NULL,
	`description` text DEFAULT '' NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `schedule_items_by_event` ON `schedule_items` (`event_id`,`starts_at`);--> statement-breakpoint
CREATE TABLE `discord_entries` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`discord_id` text NOT NULL,
	`revert` integer NOT NULL,
	`roles` text NOT NULL,
	`queued_at` integer NOT NULL,
	`due_at` integer NOT NULL,
	`acknowledged_at` integer
);
--> statement-breakpoint
CREATE INDEX `discord_entries_due` ON `discord_entries` (`event_id`,`due_at`) WHERE acknowledged_at is null;--> statement-breakpoint
CREATE INDEX `discord_entries_by_member` ON `discord_entries` (`discord_id`,`event_id`);--> statement-breakpoint
CREATE TABLE `discord_extras` (
	`account_id` text NOT NULL,
	`event_id` text NOT NULL,
	`extra_roles` text DEFAULT '[]' NOT NULL,
	`suffix` text,
	PRIMARY KEY(`account_id`, `event_id`)
);
--> statement-breakpoint
CREATE TABLE `discord_links` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`discord_id` text NOT NULL,
	`account_id` text,
	`username` text,
	`method` text NOT NULL,
	`linked_at` integer NOT NULL,
	`encrypted_tokens` text,
	`told` text DEFAULT '{}' NOT NULL,
	`busy_until` integer DEFAULT 0 NOT NULL,
	`sync_again` integer DEFAULT false NOT NULL,
	`synced_at` integer,
	`sync_error` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `discord_links_once` ON `discord_links` (`discord_id`,`event_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `discord_links_by_account` ON `discord_links` (`account_id`,`event_id`);--> statement-breakpoint
CREATE INDEX `discord_links_by_event` ON `discord_links` (`event_id`,`account_id`);--> statement-breakpoint
CREATE TABLE `events` (
	`id` text PRIMARY KEY NOT NULL,
	`slug` text NOT NULL,
	`name` text NOT NULL,
	`summary` text DEFAULT '' NOT NULL,
	`brief` text DEFAULT '' NOT NULL,
	`color` text DEFAULT '#4f46e5' NOT NULL,
	`time_zone` text DEFAULT 'UTC' NOT NULL,
	`admission` text DEFAULT 'reviewed' NOT NULL,
	`applications_open_at` integer,
	`applications_close_at` integer,
	`rsvp_deadline_at` integer,
	`waitlist_cutoff_at` integer,
	`starts_at` integer,
	`ends_at` integer,
	`seats` integer,
	`seats_taken` integer DEFAULT 0 NOT NULL,
	`waitlist_size` integer,
	`min_team_size` integer DEFAULT 1 NOT NULL,
	`max_team_size` integer DEFAULT 4 NOT NULL,
	`settings` text DEFAULT '{}' NOT NULL,
	`forms_stamp` text NOT NULL,
	`listeners` text DEFAULT '[]' NOT NULL,
	`is_current` integer DEFAULT false NOT NULL,
	`hidden` integer DEFAULT false NOT NULL,
	`created_at` integer NOT NULL,
	`deleted_at` integer,
	CONSTRAINT "seats_not_oversold" CHECK(seats is null or seats_taken <= seats)
);
--> statement-breakpoint
CREATE UNIQUE INDEX `events_slug_unique` ON `events` (`slug`);--> statement-breakpoint
CREATE UNIQUE INDEX `events_one_current` ON `events` (`is_current`) WHERE is_current = 1;--> statement-breakpoint
CREATE TABLE `named_files` (
	`event_id` text NOT NULL,
	`bucket` text NOT NULL,
	`name` text NOT NULL,
	`key` text NOT NULL,
	`media_type` text NOT NULL,
	`size` integer NOT NULL,
	`uploaded_at` integer NOT NULL,
	PRIMARY KEY(`event_id`, `bucket`, `name`),
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `forms` (
	`event_id` text NOT NULL,
	`key` text NOT NULL,
	`position` integer NOT NULL,
	`definition` text NOT NULL,
	PRIMARY KEY(`event_id`, `key`),
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `idempotency_keys` (
	`account_id` text NOT NULL,
	`key` text NOT NULL,
	`fingerprint` text NOT NULL,
	`request_id` text NOT NULL,
	`reply` text,
	`spent` integer DEFAULT false NOT NULL,
	`active_at` integer NOT NULL,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`account_id`, `key`)
);
--> statement-breakpoint
CREATE INDEX `idempotency_keys_by_age` ON `idempotency_keys` (`created_at`);--> statement-breakpoint
CREATE TABLE `identities` (
	`id` text PRIMARY KEY NOT NULL,
	`account_id` text NOT NULL,
	`provider` text NOT NULL,
	`issuer` text NOT NULL,
	`subject` text NOT NULL,
	`email` text,
	`roles` text DEFAULT '[]' NOT NULL,
	`created_at` integer NOT NULL,
	`used_at` integer NOT NULL,
	FOREIGN KEY (`account_id`) REFERENCES `accounts`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `identities_once` ON `identities` (`provider`,`issuer`,`subject`);--> statement-breakpoint
CREATE INDEX `identities_by_account` ON `identities` (`account_id`);--> statement-breakpoint
CREATE TABLE `provider_sessions` (
	`id` text PRIMARY KEY NOT NULL,
	`account_id` text NOT NULL,
	`identity_id` text NOT NULL,
	`encrypted_refresh_token` text,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `provider_sessions_by_account` ON `provider_sessions` (`account_id`);--> statement-breakpoint
CREATE INDEX `provider_sessions_by_expiry` ON `provider_sessions` (`expires_at`);--> statement-breakpoint
CREATE TABLE `sign_in_flows` (
	`state_hash` text PRIMARY KEY NOT NULL,
	`provider` text NOT NULL,
	`callback_url` text NOT NULL,
	`redirect_to` text,
	`browser_hash` text,
	`account_id` text,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `sign_in_flows_by_expiry` ON `sign_in_flows` (`expires_at`);--> statement-breakpoint
CREATE TABLE `subscribers` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`email` text NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `subscribers_once` ON `subscribers` (`email`,`event_id`);--> statement-breakpoint
CREATE INDEX `subscribers_by_event` ON `subscribers` (`event_id`,`id`);--> statement-breakpoint
CREATE TABLE `comparisons` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`judge_id` text NOT NULL,
	`winner_id` text NOT NULL,
	`loser_id` text NOT NULL,
	`at` integer NOT NULL,
	FOREIGN KEY (`winner_id`) REFERENCES `projects`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`loser_id`) REFERENCES `projects`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `comparisons_by_event` ON `comparisons` (`event_id`,`id`);--> statement-breakpoint
CREATE INDEX `comparisons_by_winner` ON `comparisons` (`winner_id`);--> statement-breakpoint
CREATE INDEX `comparisons_by_loser` ON `comparisons` (`loser_id`);--> statement-breakpoint
CREATE TABLE `judges` (
	`event_id` text NOT NULL,
	`account_id` text NOT NULL,
	`current_id` text,
	`previous_id` text,
	`assigned_at` integer,
	PRIMARY KEY(`event_id`, `account_id`),
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `visits` (
	`project_id` text NOT NULL,
	`judge_id` text NOT NULL,
	`event_id` text NOT NULL,
	`outcome` text NOT NULL,
	`at` integer NOT NULL,
	PRIMARY KEY(`project_id`, `judge_id`),
	FOREIGN KEY (`project_id`) REFERENCES `projects`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `visits_by_judge` ON `visits` (`event_id`,`judge_id`);--> statement-breakpoint
CREATE TABLE `awards` (
	`account_id` text NOT NULL,
	`event_id` text NOT NULL,
	`place` integer,
	`points` integer NOT NULL,
	PRIMARY KEY(`account_id`, `event_id`)
);
--> statement-breakpoint
CREATE INDEX `awards_by_event` ON `awards` (`event_id`);--> statement-breakpoint
CREATE TABLE `leaderboards` (
	`event_id` text PRIMARY KEY NOT NULL,
	`published_at` integer NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `place_overrides` (
	`project_id` text NOT NULL,
	`track` text NOT NULL,
	`place` integer NOT NULL,
	PRIMARY KEY(`project_id`, `track`),
	FOREIGN KEY (`project_id`) REFERENCES `projects`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `placings` (
	`event_id` text NOT NULL,
	`track` text NOT NULL,
	`line` integer NOT NULL,
	`project_id` text NOT NULL,
	`place` integer,
	`points` integer NOT NULL,
	PRIMARY KEY(`event_id`, `track`, `line`),
	FOREIGN KEY (`project_id`) REFERENCES `projects`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `placings_by_project` ON `placings` (`project_id`);--> statement-breakpoint
CREATE TABLE `links` (
	`id` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`purpose` text NOT NULL,
	`email` text NOT NULL,
	`account_id` text,
	`event_id` text,
	`data` text DEFAULT '{}' NOT NULL,
	`created_at` integer NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `links_hash_unique` ON `links` (`hash`);--> statement-breakpoint
CREATE INDEX `links_by_email` ON `links` (`email`);--> statement-breakpoint
CREATE INDEX `links_by_expiry` ON `links` (`expires_at`);--> statement-breakpoint
CREATE TABLE `local_mailbox` (
	`sequence` integer PRIMARY KEY NOT NULL,
	`job_id` text NOT NULL,
	`recipient` text NOT NULL,
	`subject` text NOT NULL,
	`text` text NOT NULL,
	`html` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `local_mailbox_job_id_unique` ON `local_mailbox` (`job_id`);--> statement-breakpoint
CREATE INDEX `local_mailbox_by_recipient` ON `local_mailbox` (`recipient`);--> statement-breakpoint
CREATE TABLE `mail_opt_outs` (
	`email` text NOT NULL,
	`scope` text NOT NULL,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`email`, `scope`)
);
--> statement-breakpoint
CREATE TABLE `mail_sends` (
	`id` text PRIMARY KEY NOT NULL,
	`scope` text NOT NULL,
	`template` text NOT NULL,
	`tags` text NOT NULL,
	`actor_id` text,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `mail_sends_by_scope` ON `mail_sends` (`scope`,`id`);--> statement-breakpoint
CREATE TABLE `mail_templates` (
	`scope` text NOT NULL,
	`name` text NOT NULL,
	`content` text NOT NULL,
	PRIMARY KEY(`scope`, `name`)
);
--> statement-breakpoint
CREATE TABLE `listed_people` (
	`list_id` text NOT NULL,
	`address_key` text NOT NULL,
	`account_id` text NOT NULL,
	`fingerprint` text NOT NULL,
	PRIMARY KEY(`list_id`, `address_key`)
);
--> statement-breakpoint
CREATE INDEX `listed_people_by_account` ON `listed_people` (`list_id`,`account_id`);--> statement-breakpoint
CREATE TABLE `local_list_entries` (
	`list_id` text NOT NULL,
	`email` text NOT NULL,
	`fields` text NOT NULL,
	PRIMARY KEY(`list_id`, `email`)
);
--> statement-breakpoint
CREATE TABLE `mailing_lists` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`name` text NOT NULL,
	`saved_filter` text NOT NULL,
	`remote_id` text,
	`fields` text NOT NULL,
	`reconciled_at` integer,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `mailing_lists_remote_id_unique` ON `mailing_lists` (`remote_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `mailing_lists_by_name` ON `mailing_lists` (`event_id`,`name`);--> statement-breakpoint
CREATE TABLE `job_pauses` (
	`kind` text PRIMARY KEY NOT NULL,
	`until` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `jobs` (
	`id` text PRIMARY KEY NOT NULL,
	`kind` text NOT NULL,
	`event_id` text,
	`account_id` text,
	`payload` text NOT NULL,
	`once_key` text,
	`group_id` text,
	`bulk` integer DEFAULT false NOT NULL,
	`status` text DEFAULT 'pending' NOT NULL,
	`due_at` integer NOT NULL,
	`claimed` integer DEFAULT false NOT NULL,
	`attempts` integer DEFAULT 0 NOT NULL,
	`last_error` text,
	`created_at` integer NOT NULL,
	`finished_at` integer
);
--> statement-breakpoint
CREATE INDEX `jobs_due` ON `jobs` (`bulk`,`due_at`) WHERE status = 'pending';--> statement-breakpoint
CREATE UNIQUE INDEX `jobs_once` ON `jobs` (`once_key`) WHERE once_key is not null;--> statement-breakpoint
CREATE INDEX `jobs_by_group` ON `jobs` (`group_id`,`id`) WHERE group_id is not null;--> statement-breakpoint
CREATE INDEX `jobs_mail_log` ON `jobs` (`event_id`,`id`) WHERE kind = 'mail.send';--> statement-breakpoint
CREATE INDEX `jobs_finished` ON `jobs` (`status`,`finished_at`) WHERE finished_at is not null;--> statement-breakpoint
CREATE TABLE `participations` (
	`phase_id` text NOT NULL,
	`registration_id` text NOT NULL,
	`pass_status` text,
	`restricted_data` text DEFAULT '{}' NOT NULL,
	`readable_data` text DEFAULT '{}' NOT NULL,
	PRIMARY KEY(`registration_id`, `phase_id`),
	FOREIGN KEY (`phase_id`) REFERENCES `phases`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`registration_id`) REFERENCES `registrations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `phase_graphs` (
	`event_id` text PRIMARY KEY NOT NULL,
	`revision` integer NOT NULL,
	`edges` text NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `phase_types` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`description` text NOT NULL,
	`base_url` text,
	`provides` text NOT NULL,
	`requires` text NOT NULL,
	`revision` integer DEFAULT 1 NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `phase_types_name_unique` ON `phase_types` (`name`);--> statement-breakpoint
CREATE TABLE `phases` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`position` integer NOT NULL,
	`name` text NOT NULL,
	`type` text NOT NULL,
	`version` integer NOT NULL,
	`results_released` integer NOT NULL,
	`restricted_data` text DEFAULT '{}' NOT NULL,
	`readable_data` text DEFAULT '{}' NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `phases_by_event` ON `phases` (`event_id`,`position`);--> statement-breakpoint
CREATE TABLE `projects` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`team_id` text,
	`title` text DEFAULT '' NOT NULL,
	`url` text DEFAULT '' NOT NULL,
	`video_url` text DEFAULT '' NOT NULL,
	`tracks` text DEFAULT '[]' NOT NULL,
	`table_number` integer,
	`excluded` integer DEFAULT false NOT NULL,
	`import_key` text,
	`maker_ids` text DEFAULT '[]' NOT NULL,
	`edited_at` integer,
	`description` text DEFAULT '' NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `projects_team_id_unique` ON `projects` (`team_id`);--> statement-breakpoint
CREATE INDEX `projects_by_event` ON `projects` (`event_id`,`id`);--> statement-breakpoint
CREATE UNIQUE INDEX `projects_by_table` ON `projects` (`table_number`,`event_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `projects_by_import_key` ON `projects` (`import_key`,`event_id`);--> statement-breakpoint
CREATE TABLE `follows` (
	`follower_id` text NOT NULL,
	`followed_id` text NOT NULL,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`follower_id`, `followed_id`),
	FOREIGN KEY (`follower_id`) REFERENCES `accounts`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`followed_id`) REFERENCES `accounts`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `follows_by_followed` ON `follows` (`followed_id`);--> statement-breakpoint
CREATE TABLE `saved_filters` (
	`event_id` text NOT NULL,
	`name` text NOT NULL,
	`description` text DEFAULT '' NOT NULL,
	`filter` text NOT NULL,
	`edited_at` integer NOT NULL,
	PRIMARY KEY(`event_id`, `name`),
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `registration_history` (
	`registration_id` text NOT NULL,
	`version` integer NOT NULL,
	`at` integer NOT NULL,
	`actor_id` text,
	`action` text NOT NULL,
	`staff_only` integer NOT NULL,
	`snapshot` text NOT NULL,
	PRIMARY KEY(`registration_id`, `version`),
	FOREIGN KEY (`registration_id`) REFERENCES `registrations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `registrations` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`account_id` text NOT NULL,
	`kind` text NOT NULL,
	`form` text NOT NULL,
	`created_at` integer NOT NULL,
	`edited_at` integer NOT NULL,
	`submitted_at` integer,
	`withdrawn_at` integer,
	`deleted_at` integer,
	`erased_at` integer,
	`decision` text,
	`released_decision` text,
	`released_at` integer,
	`rsvp` text,
	`rsvp_at` integer,
	`holds_seat` integer DEFAULT false NOT NULL,
	`seat_guaranteed` integer DEFAULT false NOT NULL,
	`checked_in_at` integer,
	`applications_open_at` integer,
	`applications_close_at` integer,
	`rsvp_deadline_at` integer,
	`unreleased_deadline_at` integer,
	`team_id` text,
	`guardian_consented_at` integer,
	`email_confirmed` integer DEFAULT false NOT NULL,
	`version` integer DEFAULT 1 NOT NULL,
	`change_id` text NOT NULL,
	`staff_notes` text DEFAULT '' NOT NULL,
	`check_in_notes` text DEFAULT '[]' NOT NULL,
	`files` text DEFAULT '{}' NOT NULL,
	`answers` text DEFAULT '{}' NOT NULL,
	`folded_answers` text DEFAULT '{}' NOT NULL,
	`extras` text DEFAULT '{}' NOT NULL,
	`staff_extras` text DEFAULT '{}' NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`account_id`) REFERENCES `accounts`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`team_id`) REFERENCES `teams`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `registrations_once` ON `registrations` (`account_id`,`event_id`,`kind`) WHERE deleted_at is null;--> statement-breakpoint
CREATE INDEX `registrations_by_account` ON `registrations` (`account_id`);--> statement-breakpoint
CREATE INDEX `registrations_by_event` ON `registrations` (`event_id`,`id`);--> statement-breakpoint
CREATE INDEX `registrations_by_team` ON `registrations` (`team_id`) WHERE team_id is not null;--> statement-breakpoint
CREATE INDEX `registrations_open_offers` ON `registrations` (`event_id`,`rsvp_deadline_at`) WHERE holds_seat = 1 and rsvp is null and released_decision = 'accepted';--> statement-breakpoint
CREATE INDEX `registrations_waiting` ON `registrations` (`event_id`) WHERE decision = 'waitlisted' and released_decision = 'waitlisted';--> statement-breakpoint
CREATE TABLE `review_holds` (
	`event_id` text NOT NULL,
	`reviewer_id` text NOT NULL,
	`registration_id` text NOT NULL,
	`held_until` integer NOT NULL,
	PRIMARY KEY(`event_id`, `reviewer_id`)
);
--> statement-breakpoint
CREATE INDEX `review_holds_by_registration` ON `review_holds` (`registration_id`);--> statement-breakpoint
CREATE TABLE `review_skips` (
	`registration_id` text NOT NULL,
	`reviewer_id` text NOT NULL,
	PRIMARY KEY(`registration_id`, `reviewer_id`)
);
--> statement-breakpoint
CREATE TABLE `reviews` (
	`event_id` text NOT NULL,
	`registration_id` text NOT NULL,
	`category` text NOT NULL,
	`reviewer_id` text NOT NULL,
	`mark` integer NOT NULL,
	`out_of` integer NOT NULL,
	`marked_at` integer NOT NULL,
	PRIMARY KEY(`registration_id`, `category`, `reviewer_id`),
	FOREIGN KEY (`registration_id`) REFERENCES `registrations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `reviews_by_reviewer` ON `reviews` (`event_id`,`reviewer_id`);--> statement-breakpoint
CREATE TABLE `school_words` (
	`list` text NOT NULL,
	`word` text NOT NULL,
	`folded` text NOT NULL,
	PRIMARY KEY(`list`, `word`, `folded`)
);
--> statement-breakpoint
CREATE TABLE `schools` (
	`list` text NOT NULL,
	`folded` text NOT NULL,
	`name` text NOT NULL,
	`words` text NOT NULL,
	`canonical_name` text NOT NULL,
	`canonical_folded` text NOT NULL,
	PRIMARY KEY(`list`, `folded`)
);
--> statement-breakpoint
CREATE INDEX `schools_merged` ON `schools` (`canonical_folded`) WHERE canonical_folded <> folded;--> statement-breakpoint
CREATE TABLE `teams` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`name` text DEFAULT '' NOT NULL,
	`code` text NOT NULL,
	`leader_id` text NOT NULL,
	`is_open` integer DEFAULT false NOT NULL,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `teams_by_code` ON `teams` (`code`,`event_id`);--> statement-breakpoint
CREATE INDEX `teams_by_event` ON `teams` (`event_id`,`is_open`,`id`);--> statement-breakpoint
CREATE INDEX `teams_by_leader` ON `teams` (`leader_id`);--> statement-breakpoint
CREATE TABLE `throttles` (
	`key` text PRIMARY KEY NOT NULL,
	`count` integer NOT NULL,
	`resets_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `reimbursements` (
	`registration_id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`amount_cents` integer NOT NULL,
	`meters` integer,
	`overridden` integer DEFAULT false NOT NULL,
	FOREIGN KEY (`registration_id`) REFERENCES `registrations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `reimbursements_by_event` ON `reimbursements` (`event_id`,`registration_id`);--> statement-breakpoint
CREATE TABLE `travel_distances` (
	`event_id` text NOT NULL,
	`trip` text NOT NULL,
	`meters` integer,
	`measured_at` integer NOT NULL,
	PRIMARY KEY(`event_id`, `trip`)
);
--> statement-breakpoint
CREATE INDEX `travel_distances_by_age` ON `travel_distances` (`measured_at`);--> statement-breakpoint
CREATE TABLE `webhooks` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`url` text NOT NULL,
	`description` text DEFAULT '' NOT NULL,
	`topics` text NOT NULL,
	`enabled` integer DEFAULT true NOT NULL,
	`secret` text NOT NULL,
	`previous_secret` text,
	`previous_secret_expires_at` integer,
	`keeper_id` text,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `webhooks_by_event` ON `webhooks` (`event_id`);