CREATE TABLE `imported_rows` (
	`import_id` text NOT NULL,
	`registration_id` text NOT NULL,
	`may_attend` integer NOT NULL,
	`version` integer NOT NULL,
	`rewritten` text,
	`replaced` text,
	PRIMARY KEY(`import_id`, `registration_id`)
);
--> statement-breakpoint
CREATE TABLE `imports` (
	`id` text PRIMARY KEY NOT NULL,
	`event_id` text NOT NULL,
	`name` text,
	`form` text NOT NULL,
	`file` text NOT NULL,
	`reading` text NOT NULL,
	`created_at` integer NOT NULL,
	`ran_at` integer NOT NULL,
	`finished_at` integer,
	`undone_at` integer,
	`remembered` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `imports_by_event` ON `imports` (`event_id`,`id`);