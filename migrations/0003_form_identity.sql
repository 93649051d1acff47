ALTER TABLE `forms` ADD `version` integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE `forms` ADD `removed` text DEFAULT '{"questions":[],"rubric":[]}' NOT NULL;--> statement-breakpoint
-- 0.1.0 kept the answers and marks of what was removed from a form, and nothing else of it.
-- Such a question gets its key as its label, and the plainest type that fits its answers.
-- Applicants may read it if one of them was the first to write it in their registration.
UPDATE `forms` SET `removed` = json_object(
  'questions', json((
    SELECT json_group_array(json_object(
      'key', lost.key, 'label', lost.key,
      'type', CASE lost.type
        WHEN 'text' THEN 'longText' WHEN 'array' THEN 'choices'
        WHEN 'true' THEN 'boolean' WHEN 'false' THEN 'boolean' ELSE 'number' END,
      'allowOther', json(iif(lost.type = 'array', 'true', 'false')),
      'stage', 'application', 'save', json('{}'), 'submit', json('{}'),
      'read', json(iif(lost.by_applicant, '["applicant","staff"]', '["staff"]')),
      'write', json(iif(lost.by_applicant, '["applicant","staff"]', '["staff"]')),
      'identifying', json('false'), 'editableAfterSubmit', json('false')))
    FROM (
      SELECT given.key, min(given.type) AS type, max((
        SELECT action IN ('created', 'saved', 'answered') AND coalesce(
          actor_id = registrations.account_id, `forms`.`definition` ->> 'withoutSignIn')
        FROM registration_history
        WHERE registration_id = registrations.id AND snapshot -> 'answers' -> given.key IS NOT NULL
        ORDER BY registration_history.version LIMIT 1)) AS by_applicant
      FROM registrations, json_each(registrations.answers) AS given
      WHERE registrations.event_id = `forms`.`event_id` AND registrations.form = `forms`.`key`
        AND given.key NOT IN (
          SELECT value ->> 'key' FROM json_each(`forms`.`definition`, '$.questions'))
      GROUP BY given.key) AS lost)),
  'rubric', json((
    SELECT json_group_array(json_object(
      'key', lost.category, 'label', lost.category, 'max', lost.out_of, 'weight', 1))
    FROM (
      SELECT reviews.category, max(reviews.out_of) AS out_of
      FROM registrations JOIN reviews ON reviews.registration_id = registrations.id
      WHERE registrations.event_id = `forms`.`event_id` AND registrations.form = `forms`.`key`
        AND reviews.category NOT IN (
          SELECT value ->> 'key' FROM json_each(`forms`.`definition`, '$.rubric'))
      GROUP BY reviews.category) AS lost)));
