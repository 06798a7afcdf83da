import type { RefObject } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { drag } from '../parts/input';
import { useSize } from '../parts/use-size';
import type { Drawing, Point } from './layout';

const MARGIN = 30;
/** Below this, labels cannot be read. */
const READABLE_SCALE = 0.75;

export interface Camera {
  readonly transform: string;
  readonly isReady: boolean;
  readonly zoom: (factor: number) => void;
  readonly fit: (drawing: Drawing, how: 'whole' | 'readable') => void;
  /** Keeps what was at `before` in its place on screen, now that it is at `after`. */
  readonly follow: (before: Point, after: Point) => void;
  readonly reveal: (point: Point) => void;
  readonly startPanning: (event: PointerEvent) => void;
}

export function useCamera(viewport: RefObject<HTMLElement | null>): Camera {
  const { width, height } = useSize(viewport);
  const [view, setView] = useState({ x: 0, y: 0, scale: 1 });

  const zoomAt = (factor: number, at: Point) =>
    setView(({ x, y, scale }) => {
      const change = Math.max(0.05, Math.min(scale * factor, 4)) / scale;
      return { x: at.x - (at.x - x) * change, y: at.y - (at.y - y) * change, scale: scale * change };
    });

  useEffect(() => {
    const element = viewport.current;
    const onWheel = (event: WheelEvent) => {
      event.preventDefault();
      const { left, top } = element!.getBoundingClientRect();
      if (event.ctrlKey || event.metaKey)
        zoomAt(Math.exp(-event.deltaY / 400), { x: event.clientX - left, y: event.clientY - top });
      else setView((current) => ({ ...current, x: current.x - event.deltaX, y: current.y - event.deltaY }));
    };
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, []);

  return {
    transform: `translate(${view.x},${view.y}) scale(${view.scale})`,
    isReady: width > 0,
    zoom: (factor) => zoomAt(factor, { x: width / 2, y: height / 2 }),
    fit(drawing, how) {
      const scale = Math.max(
        how === 'whole' ? 0 : READABLE_SCALE,
        Math.min(1, width / drawing.width, height / (drawing.height + 10)),
      );
      const centre = drawing.width * scale <= width ? drawing.width / 2 : drawing.boxes[0]!.x;
      setView({ x: width / 2 - centre * scale, y: 0, scale });
    },
    follow: (before, after) =>
      setView(({ x, y, scale }) => ({
        x: x + (before.x - after.x) * scale,
        y: y + (before.y - after.y) * scale,
        scale,
      })),
    reveal: (point) =>
      setView(({ x, y, scale }) => {
        const into = (position: number, size: number) =>
          Math.max(MARGIN / 2, Math.min(position, size - MARGIN)) - position;
        return { x: x + into(x + point.x * scale, width), y: y + into(y + point.y * scale, height), scale };
      }),
    startPanning: (start) =>
      drag(start, ({ clientX, clientY }) =>
        setView({ ...view, x: view.x + clientX - start.clientX, y: view.y + clientY - start.clientY }),
      ),
  };
}
