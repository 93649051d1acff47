import { format } from "numfmt";

/** How a style of a workbook shows a number. */
export interface NumberFormat {
  /** The number counts days. */
  isDate: boolean;
  /** Absent where the plain number or the ISO date says as much as the format does. */
  show?: (number: number) => string;
}

/** The codes that a workbook names by number alone, less the whole dates and the exponents. */
const BUILT_IN: Readonly<Record<number, string>> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  9: "0%",
  10: "0.00%",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
};

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58);

export function numberFormat(id: number, customCode: string | undefined): NumberFormat {
  const code = customCode?.slice(0, 255) ?? BUILT_IN[id];
  if (code === undefined) return { isDate: isBuiltInDate(id) };
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|\\./g, "");
  const isDate = /[dy]/i.test(symbols);
  // 03/04/2005 would lose its order, and 4.17E+09 its digits.
  const isPlain = (/d/i.test(symbols) && /y/i.test(symbols)) || /general|e[+-]|^@$/i.test(symbols);
  if (isPlain) return { isDate };
  return { isDate, show: (number) => format(code, number, { throws: false, invalid: "" }) };
}
