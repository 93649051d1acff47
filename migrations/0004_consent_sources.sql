ALTER TABLE `registrations` ADD `guardian_consent_by` text;--> statement-breakpoint
ALTER TABLE `registrations` ADD `consent_sources` text DEFAULT '{}' NOT NULL;