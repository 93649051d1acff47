-- In 0.1.0 the right to erase opened the compatible APIs' admin routes. Roles that had it keep them.
UPDATE `custom_roles`
SET `grants` = json_insert(`grants`, '$[#]', json_object('action', 'compat:admin', 'reach', 'all'))
WHERE EXISTS (
  SELECT 1 FROM json_each(`custom_roles`.`grants`)
  WHERE value ->> 'action' = 'registrations:erase' AND value ->> 'reach' = 'all'
);
