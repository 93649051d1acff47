import type { Schemas } from "../../data/api.ts";

type Categories = Schemas.ReviewSheet["categories"];

export interface Marks {
  given: Record<string, number>;
  /** The category that the next digit goes to. */
  position: number;
  /** The current category's mark may still get another digit, as 1 does for 10. */
  isOpen: boolean;
}

export function movedTo(marks: Marks, categories: Categories, position: number): Marks {
  return {
    ...marks,
    position: Math.max(0, Math.min(categories.length - 1, position)),
    isOpen: false,
  };
}

/** Marks the current category, and moves on as soon as no further digit could fit. */
export function withDigit(marks: Marks, categories: Categories, digit: number): Marks {
  const category = categories[marks.position];
  if (!category) return marks;
  const { key, max } = category;
  const longer = (marks.given[key] ?? 0) * 10 + digit;
  const mark = marks.isOpen && longer <= max ? longer : digit;
  if (mark > max) return marks;
  const marked = { ...marks, given: { ...marks.given, [key]: mark }, isOpen: true };
  return mark > 0 && mark * 10 <= max ? marked : movedTo(marked, categories, marks.position + 1);
}
