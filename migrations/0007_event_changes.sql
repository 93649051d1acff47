CREATE TABLE `kept_scores` (
	`registration_id` text PRIMARY KEY NOT NULL,
	`score` real NOT NULL,
	`corrected_score` real NOT NULL,
	FOREIGN KEY (`registration_id`) REFERENCES `registrations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `former_slugs` (
	`slug` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	FOREIGN KEY (`event_id`) REFERENCES `events`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
ALTER TABLE `projects` ADD `version` integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE `teams` ADD `version` integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE `events` ADD `version` integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE `events` ADD `opened_at` integer;--> statement-breakpoint
ALTER TABLE `events` ADD `refill_paused_until` integer;--> statement-breakpoint
ALTER TABLE `registrations` ADD `seat_reserved_until` integer;--> statement-breakpoint
CREATE INDEX `registrations_reserved_seats` ON `registrations` (`event_id`,`seat_reserved_until`) WHERE seat_reserved_until is not null;