/**
 * Clicks `target`, which is in a row of one of VS Code's lists. A list reuses its elements, so after a refresh the one
 * that Playwright found may show another row. A click that would land there is held back, and the row is found again.
 */
export async function clickInList(target, options = {}) {
  for (let isDone = false; !isDone;) {
    const guard = await target.page().evaluateHandle(holdBackClicksBeside, await target.textContent(options));
    try {
      await target.click(options);
    } finally {
      // A click that reloads the window takes the guard with it.
      isDone = await guard.evaluate((end) => end() === 0).catch(() => true);
    }
  }
}

/** Runs in the page. Gives a function that ends the guard and says how many events it held back. */
function holdBackClicksBeside(text) {
  const listening = new AbortController();
  let heldBack = 0;
  const check = (event) => {
    if (!event.target.closest('.monaco-list-rows')) return;
    const row = event.target.closest('.monaco-list-row');
    if (row && [row, ...row.querySelectorAll('*')].some((part) => part.textContent === text)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    heldBack++;
  };
  for (const type of ['mousedown', 'mouseup', 'click', 'dblclick'])
    window.addEventListener(type, check, { capture: true, signal: listening.signal });
  return () => {
    listening.abort();
    return heldBack;
  };
}
