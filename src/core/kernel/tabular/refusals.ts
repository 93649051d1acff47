import { defineRefusals } from "../refusals.ts";

export const tableRefusals = defineRefusals({
  unreadable_file: ["invalid", "The file cannot be read."],
  unsupported_table: ["unsupported", "Send a CSV, TSV or xlsx file. Save an .xls or .ods as one."],
  table_too_large: ["too_large", "The file holds too much."],
});
