/** What a browser gives a frame that has no size of its own. Zoom can round it by a pixel. */
const UNSIZED = { width: 300, height: 150 };

/**
 * The current VS Code takes away the size of a webview that a text editor covers. Laying the page out for that would lose
 * where each pane is scrolled to, so it keeps the size that it was last seen at.
 */
export function keepSizeWhileHidden(): void {
  let seen = { width: innerWidth, height: innerHeight };
  window.addEventListener('resize', () => {
    const isHidden = Math.abs(innerWidth - UNSIZED.width) <= 1 && Math.abs(innerHeight - UNSIZED.height) <= 1;
    if (!isHidden) seen = { width: innerWidth, height: innerHeight };
    document.body.style.width = isHidden ? `${seen.width}px` : '';
    document.body.style.height = isHidden ? `${seen.height}px` : '';
  });
}
