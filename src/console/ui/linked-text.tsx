import type { VNode } from "preact";
import { TypedLink } from "./display.tsx";

// Punctuation that ends a sentence is not part of the address before it.
const WEB_ADDRESS = /(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)])/;

/** Somebody's plain text, with its line breaks kept and its web addresses clickable. */
export function LinkedText({ text }: { text: string }): VNode {
  return (
    <span class="prose">
      {text
        .split(WEB_ADDRESS)
        .map((part, index) => (index % 2 === 1 ? <TypedLink key={index} to={part} /> : part))}
    </span>
  );
}
