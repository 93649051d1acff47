/** Counts work done: on one line in a terminal, and a line for each tenth in a log. */
export function progress(label: string, total: number): (done?: number) => void {
  let count = 0;
  let shownTenth = 0;
  return (done = 1) => {
    count += done;
    const line = `${label}: ${count} of ${total}`;
    const tenth = Math.floor((10 * count) / total);
    if (process.stdout.isTTY) process.stdout.write(`\r${line}${count >= total ? "\n" : ""}`);
    else if (tenth > shownTenth) console.log(line);
    shownTenth = tenth;
  };
}
