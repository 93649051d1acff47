import { defineRefusals } from "../../kernel/refusals.ts";

export const fileRefusals = defineRefusals({
  file_not_found: ["not_found", "There is no such file."],
  file_too_large: ["too_large", "A resume or waiver may be at most 5,000,000 bytes."],
  not_a_pdf: ["unsupported", "The file is not a PDF."],
  named_file_not_found: ["not_found", "There is no file of this name in this bucket."],
  too_many_resumes: ["too_large", "A resume book holds at most 9,000. Narrow it with a filter."],
});
