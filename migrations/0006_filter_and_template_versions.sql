ALTER TABLE `mail_templates` ADD `version` integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE `saved_filters` ADD `version` integer DEFAULT 1 NOT NULL;