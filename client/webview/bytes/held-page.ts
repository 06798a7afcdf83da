import { useRef } from 'preact/hooks';
import { between, endOf, type ByteRange } from '../../../shared/bytes/range';
import { usePage, type Page } from '../parts/page';

const ALIGNMENT = 1024;

/**
 * The page around `wanted`, and the offset to draw from. That stays behind while the page is on its way: drawing blanks
 * in between would flicker, and take longer than the page does.
 */
export function useHeldPage(wanted: ByteRange): { page: Page | undefined; start: number } {
  const aligned = (offset: number, pages: number) => Math.max(0, (Math.floor(offset / ALIGNMENT) + pages) * ALIGNMENT);
  const page = usePage(between(aligned(wanted.offset, -1), aligned(endOf(wanted), 2)));
  const drawn = useRef(wanted.offset);
  const isHeld = (start: number) => !page || (start >= page.offset && start + wanted.length <= endOf(page));
  drawn.current = [wanted.offset, drawn.current].find(isHeld) ?? page!.offset;
  return { page, start: drawn.current };
}
