export const button = (within, name) => within.getByRole("button", { name, exact: true });

export const press = (within, name) => button(within, name).click();

export const sees = (within, text) => within.getByText(text).first().waitFor();

/** Presses a button of the open dialog, or of the one with this title. */
export const answer = (page, action, title) =>
  press(page.getByRole("dialog", { name: title }), action);

/** Presses a button of the open dialog, and waits for the dialog to go. */
export async function finish(page, action) {
  const dialog = await page.getByRole("dialog").elementHandle();
  await answer(page, action);
  await dialog.waitForElementState("hidden");
}

/** Presses Tab until the focus is on `target`, and fails if it never gets there. */
export async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab does not reach ${target}`);
}
