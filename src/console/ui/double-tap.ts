// A dialog's button often takes the dialog away, so a second tap would land on what lay beneath.
const DOUBLE_TAP_MS = 400;
const SAME_PLACE_PIXELS = 12;

let first: { tap: MouseEvent; dialog: Element } | undefined;

function isSecondTap(tap: MouseEvent, dialog: Element | null): boolean {
  if (!first || dialog === first.dialog) return false;
  const distance = Math.hypot(tap.clientX - first.tap.clientX, tap.clientY - first.tap.clientY);
  return tap.timeStamp - first.tap.timeStamp < DOUBLE_TAP_MS && distance < SAME_PLACE_PIXELS;
}

/** Listen for clicks with it, in the capture phase. */
export function ignoreSecondTap(tap: MouseEvent): void {
  // The keyboard and scripts click with a count of 0.
  if (tap.detail === 0 || !(tap.target instanceof Element)) return;
  const dialog = tap.target.closest("dialog");
  if (isSecondTap(tap, dialog)) {
    tap.preventDefault();
    tap.stopImmediatePropagation();
  } else first = dialog ? { tap, dialog } : undefined;
}
