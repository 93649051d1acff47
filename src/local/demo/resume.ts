import type { Answers } from "../../core/model/forms/definition.ts";

/** The built-in font is used with no encoding, so only ASCII shows. */
function pdfText(text: string): string {
  const ascii = text.normalize("NFKD").replace(/[^ -~]/g, "");
  return `(${ascii.replace(/[\\()]/g, "\\$&")})`;
}

/** A one-page PDF that any reader opens. */
export function madeUpResume(answers: Answers): Uint8Array<ArrayBuffer> {
  const { firstName, lastName, school, major, motivation } = answers;
  const lines = [`${firstName} ${lastName}`, `${major}, ${school}`, motivation, "This is made up."];
  const shown = lines.map((line) => `${pdfText(String(line))} '`).join(" ");
  const content = `BT /F1 12 Tf 20 TL 72 740 Td ${shown} ET`;
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> >>",
    `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
  ];

  let pdf = "%PDF-1.4\n";
  let index = "0000000000 65535 f \n";
  for (const [position, object] of objects.entries()) {
    index += `${String(pdf.length).padStart(10, "0")} 00000 n \n`;
    pdf += `${position + 1} 0 obj\n${object}\nendobj\n`;
  }
  const size = objects.length + 1;
  const trailer = `trailer\n<< /Size ${size} /Root 1 0 R >>\nstartxref\n${pdf.length}\n%%EOF\n`;
  return new Uint8Array(new TextEncoder().encode(`${pdf}xref\n0 ${size}\n${index}${trailer}`));
}
