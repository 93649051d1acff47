import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { StatusBadge } from "../../ui/status.tsx";
import type { Desk } from "./desk.ts";
import { type Attendee, looksLikeTicket, nameOf, searchPeople } from "./roster.ts";

const MAX_SHOWN = 8;
const TYPING_PAUSE_MS = 300;

/** Searches the device's roster first, and asks the server only about people who are not on it. */
function useMatches(desk: Desk, search: string): Attendee[] {
  const [late, setLate] = useState({ search, items: [] as Attendee[] });
  const isName = search.length > 1 && !looksLikeTicket(search);
  const near = isName ? searchPeople(desk.people, search) : [];
  const mustAsk = isName && near.length === 0 && desk.isOnline;
  useEffect(() => {
    if (!mustAsk) return;
    const ask = (): Promise<void> =>
      api
        .searchAttendees({ ...desk.at, query: { q: search, limit: MAX_SHOWN } })
        .then(({ items }) => setLate({ search, items }), console.warn);
    const timer = setTimeout(ask, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [desk, search, mustAsk]);
  return mustAsk && late.search === search ? late.items : near;
}

/** A hand-held reader types wherever the focus is, so typing anywhere goes to the input. */
function useTypingInto(input: { current: HTMLInputElement | null }): void {
  useEffect(() => {
    function redirect({ key, ctrlKey, metaKey }: KeyboardEvent): void {
      const isCharacter = /^\S$/u.test(key) && !ctrlKey && !metaKey;
      if (isCharacter && !document.querySelector("dialog[open]")) input.current?.focus();
    }
    addEventListener("keydown", redirect);
    return () => removeEventListener("keydown", redirect);
  }, [input]);
}

interface Props {
  desk: Desk;
  /** Whatever is entered is a code, even if it reads like a name. */
  codesOnly: boolean;
  onPerson(person: Schemas.PersonReference): unknown;
}

export function Finder({ desk, codesOnly, onPerson }: Props): VNode {
  const [text, setText] = useState("");
  const input = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLUListElement>(null);
  const matches = useMatches(desk, codesOnly ? "" : text.trim());
  useTypingInto(input);

  function choose(person: Schemas.PersonReference): void {
    // A reader may start on the next code before this is drawn again.
    if (input.current) input.current.value = "";
    setText("");
    onPerson(person);
  }

  function enter(event: Event): void {
    event.preventDefault();
    const scanned = input.current?.value.trim() ?? "";
    const isCode = desk.people.some(({ codes }) => codes.includes(scanned));
    const firstMatch = scanned === text.trim() && list.current?.querySelector("button");
    if (firstMatch && !isCode) firstMatch.focus();
    else if (scanned) choose({ scanned });
  }

  return (
    <form class="stack tight" onSubmit={enter}>
      <div class="field">
        <label for="finder">Ticket, code or name</label>
        <input
          id="finder"
          ref={input}
          type="search"
          maxLength={1000}
          autoComplete="off"
          autoCapitalize="off"
          spellcheck={false}
          placeholder="Scan, or type a name"
          onInput={(event) => setText(event.currentTarget.value)}
        />
      </div>
      <ul ref={list} class="matches" aria-label="People found">
        {matches.slice(0, MAX_SHOWN).map((person) => (
          <li key={person.id}>
            <button type="button" onClick={() => choose({ registrationId: person.id })}>
              <span class="two-lines">
                <strong>{nameOf(person)}</strong>
                <span class="muted">{person.email}</span>
              </span>
              <StatusBadge status={person.status} />
            </button>
          </li>
        ))}
      </ul>
      {matches.length > MAX_SHOWN && <p class="muted">Keep typing to see the others.</p>}
      {matches.length === 0 && text.trim().length > 1 && (
        <p class="muted">No name matches. Press Enter to use this as a code.</p>
      )}
    </form>
  );
}
