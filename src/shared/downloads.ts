/**
 * Ends a text download that broke off, for a client that is not told by the connection. Its quote
 * is never closed, so that the file is neither valid CSV nor valid JSON.
 */
export const BROKEN_OFF_LINE = '"INCOMPLETE: this download broke off. Download it again.\n';

/** The record that ends a ZIP file with no comment: these four bytes, and 18 more. */
const ZIP_END = { signature: 0x06054b50, length: 22 };

/** Whether a file that was streamed shows that it broke off. */
export async function isCutShort(file: Blob): Promise<boolean> {
  if (!file.type.startsWith("application/zip")) {
    return (await file.slice(-BROKEN_OFF_LINE.length).text()) === BROKEN_OFF_LINE;
  }
  if (file.size < ZIP_END.length) return true;
  const end = new DataView(await file.slice(-ZIP_END.length).arrayBuffer());
  return end.getUint32(0, true) !== ZIP_END.signature;
}
