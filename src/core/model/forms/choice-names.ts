// What other forms call the choices of the common questions.
import { remembered } from "../../../platform/remembered.ts";
import { fold } from "../../../platform/text.ts";
import { type Choices, choiceNamed, labelOf } from "../../../shared/choices.ts";

/** Each value, and its other names as `spelling` gives them. The first that fits counts. */
const NAMES = Object.entries({
  XS: /^(xs|(x|extra) ?small)$/,
  S: /^(s|sm|small)$/,
  M: /^(m|med|medium)$/,
  L: /^(l|lg|large)$/,
  XL: /^(1?xl|(x|extra) ?large)$/,
  "2XL": /^(2 ?xl?|xxl|(xx|2x|extra extra|double extra) ?large)$/,
  "3XL": /^(3 ?xl?|xxxl|(xxx|3x) ?large)$/,
  "Below secondary school": /^(below|less than) secondary|^(elementary|middle|primary)\b.*school$/,
  "Secondary school": /^((secondary|high) ?(school)? ?){1,2}( student)?$/,
  "Undergraduate (two years)": /^undergraduate.*\b(2|two) year|^community college$|^associates?\b/,
  "Undergraduate (three years or more)":
    /^undergraduate.*\b(3\+|4|three|four) year|^((university|college) )?undergrad(uate)?( university| student)?$|^bachelors?( degree)?$/,
  Graduate:
    /^grad(uate)?$|^grad(uate)? (university|student|school)|^university (masters|graduate)|^(masters?|phd|doctoral|doctorate|post ?graduate)( degree| student)?$/,
  Bootcamp: /^code school|^(coding )?boot ?camp$/,
  Vocational: /^(other )?vocational|^(trade school|apprenticeship)$/,
  Postdoctoral: /^post ?doc(torate|toral)?$/,
  "Not a student": /\bnot (currently )?a student$/,
  "Prefer not to answer": /^(i )?(would )?(prefer|rather) not (to )?(answer|say|disclose)$/,
  Unsure: /^(i am |im )?(unsure|not sure)$|^(i )?(do not|dont) know$/,
  "Celiac Disease": /^co?eliac( disease)?$/,
  "Gluten-free": /^gluten ?free$/,
});

/** A shirt's cut, as in "Unisex - M" and "Women's small". */
const CUT = /\b(unisex|(wo)?mens?|ladies|adult|fitted|size)\b/g;

function spelling(text: string): string {
  return fold(text)
    .replace(/['.]/g, "")
    .replace(CUT, "")
    .replace(/[\s,/():-]+/g, " ")
    .trim();
}

const valueSpelt = (name: string): string | undefined =>
  NAMES.find(([, names]) => names.test(name))?.[0];

/** The value that the common questions have for this, whichever form worded it. */
export const commonValue = remembered((text): string | undefined => {
  const name = spelling(text);
  const [one = "", ...others] = name.split(" ");
  // A size may be given twice, as in "Medium (M)".
  const twice = valueSpelt(one) === valueSpelt(others.join(" ")) ? valueSpelt(one) : undefined;
  return valueSpelt(name) ?? twice;
});

const foldChoice = remembered(fold);

/** The value of the one choice that the text names: by its value, its label or another name. */
export function choiceMeant(question: Choices, text: string): string | undefined {
  const named = choiceNamed(question, text, foldChoice);
  const meant = named === undefined && commonValue(text);
  if (!meant) return named;
  const alike = (question.choices ?? []).filter(
    (value) => commonValue(value) === meant || commonValue(labelOf(question, value)) === meant,
  );
  return alike.length === 1 ? alike[0] : undefined;
}
