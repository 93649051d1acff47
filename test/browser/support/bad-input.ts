/** Runs in the page: fills each control of a form with one kind of bad input. */
export function fillBadly(form, kind) {
  const long = (length) => "x".repeat(length);
  // Each number and date is below the one before, so a range ends before it starts.
  const values = {
    "too long": () => ({
      number: "1e15",
      email: `${long(3000)}@example.com`,
      text: long(3000),
      textarea: long(101_000),
    }),
    contradictory: (place) => ({
      number: String(40 - place),
      password: "{{",
      date: `${2090 - place}-01-01`,
      "datetime-local": `${2090 - place}-01-01T12:00`,
      text: "{{ (a\u202e/..\n,b@",
    }),
    empty: () => ({ text: "" }),
  }[kind];
  for (const [place, control] of [...form.querySelectorAll("input, textarea")].entries()) {
    const { type } = control;
    if (control.disabled || ["file", "radio", "color", "hidden"].includes(type)) continue;
    if (type === "checkbox") {
      if (control.checked === (kind === "empty")) control.click();
      continue;
    }
    control.value = values(place)[type] ?? values(place).text;
    for (const name of ["input", "change"]) {
      control.dispatchEvent(new Event(name, { bubbles: true }));
    }
  }
}

const RAW = {
  "zod's wording": /Too (small|big)|Invalid \w+|expected \w+|Unrecognized|[<>]=/,
  "a name from the API": /\b[a-z]+[A-Z]\w*\b|\b[a-z]+_[a-z]+\b|\bslug\b|\w=\w/,
  "a path": /\b[a-z]+\.\d+\b|\b[a-z]+\.[a-z]+:/,
  "a programmer's value": /\b(undefined|null|NaN|JSON|ISO 8601)\b|\{"|\[object|\^\[/,
  "a fault of ours": /Something went wrong|cannot be reached/,
  "the input, repeated in full": /x{200}/,
};

/** What is raw about a message, if anything. A mail's tags are the organiser's own words. */
export function rawnessOf(message) {
  const words = message.replaceAll(/\{\{\w+\}\}/g, "");
  return Object.keys(RAW).find((name) => RAW[name].test(words));
}
