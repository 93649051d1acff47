CREATE TABLE `refolding` (
	`part` text PRIMARY KEY NOT NULL,
	`done_up_to` text DEFAULT '' NOT NULL
);
--> statement-breakpoint
ALTER TABLE `schools` ADD `bare` text;--> statement-breakpoint
CREATE INDEX `schools_bare` ON `schools` (`list`,`bare`);
--> statement-breakpoint
-- Folding now gives one kind of apostrophe and of dash. Those are replaced here, so that names are
-- found at once. Cron does the rarer characters, and merges listed schools that now fold alike.
INSERT INTO `refolding` (`part`) SELECT 'schools' WHERE EXISTS (SELECT 1 FROM `schools`);
--> statement-breakpoint
INSERT INTO `refolding` (`part`) SELECT 'registrations' WHERE EXISTS (SELECT 1 FROM `registrations`);
--> statement-breakpoint
UPDATE `schools` SET `bare` = replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(
  `folded`,
  '‘', ''''), '’', ''''), 'ʼ', ''''), 'ʻ', ''''), '′', ''''), '‐', '-'),
  '‒', '-'), '–', '-'), '—', '-'), '―', '-'), '−', '-'),
`canonical_folded` = replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(
  `canonical_folded`,
  '‘', ''''), '’', ''''), 'ʼ', ''''), 'ʻ', ''''), '′', ''''), '‐', '-'),
  '‒', '-'), '–', '-'), '—', '-'), '―', '-'), '−', '-');
--> statement-breakpoint
UPDATE OR IGNORE `schools` SET `folded` = `bare` WHERE `folded` <> `bare`;
--> statement-breakpoint
UPDATE `schools` SET `bare` = trim(replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(
  `bare`,
  '''', ''), '`', ''), '.', ''), '"', ''), '-', ' '), ',', ' '),
  '(', ' '), ')', ' '), '/', ' '), '&', ' and '), '  ', ' '), '  ', ' '));
--> statement-breakpoint
UPDATE OR IGNORE `school_words` SET `folded` = replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(
  `folded`,
  '‘', ''''), '’', ''''), 'ʼ', ''''), 'ʻ', ''''), '′', ''''), '‐', '-'),
  '‒', '-'), '–', '-'), '—', '-'), '―', '-'), '−', '-')
WHERE `folded` GLOB '*[‘’ʼʻ′‐‒–—―−]*';
--> statement-breakpoint
-- To fit the time that a statement has, the older essays of a large deployment wait for cron.
UPDATE `registrations` SET `folded_answers` = replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(
  `folded_answers`,
  '‘', ''''), '’', ''''), 'ʼ', ''''), 'ʻ', ''''), '′', ''''), '‐', '-'),
  '‒', '-'), '–', '-'), '—', '-'), '―', '-'), '−', '-')
WHERE iif(
  rowid > (SELECT max(rowid) FROM `registrations`) - 20000,
  `folded_answers`,
  json_extract(`folded_answers`, '$.firstName', '$.lastName', '$.school')
) GLOB '*[‘’ʼʻ′‐‒–—―−]*';
