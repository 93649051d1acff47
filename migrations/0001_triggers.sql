-- `events.seats_taken` follows the registrations that hold a seat, and the check on `events`
-- refuses any write that would take one too many.
CREATE TRIGGER seat_taken_on_insert AFTER INSERT ON registrations WHEN NEW.holds_seat
BEGIN
  UPDATE events SET seats_taken = seats_taken + 1 WHERE id = NEW.event_id;
END;
--> statement-breakpoint
CREATE TRIGGER seat_moved_on_update AFTER UPDATE OF holds_seat ON registrations WHEN NEW.holds_seat <> OLD.holds_seat
BEGIN
  UPDATE events SET seats_taken = seats_taken + NEW.holds_seat - OLD.holds_seat WHERE id = NEW.event_id;
END;
--> statement-breakpoint
CREATE TRIGGER seat_freed_on_delete AFTER DELETE ON registrations WHEN OLD.holds_seat
BEGIN
  UPDATE events SET seats_taken = seats_taken - 1 WHERE id = OLD.event_id;
END;
