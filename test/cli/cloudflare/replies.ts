export const success = (result, result_info = undefined) =>
  Response.json({ success: true, errors: [], messages: [], result, result_info });

export const refusal = (status, code, message) =>
  Response.json(
    { success: false, errors: [{ code, message }], messages: [], result: null },
    { status },
  );

/** The page of a list that the request asks for. */
export function pageOf({ req }, items) {
  const [page, per_page] = [Number(req.query("page") ?? 1), Number(req.query("per_page") ?? 20)];
  const found = items.slice((page - 1) * per_page, page * per_page);
  return success(found, { page, per_page, count: found.length, total_count: items.length });
}
