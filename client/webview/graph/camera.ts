import type { RefObject } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { drag } from '../parts/input';
import { useSize } from '../parts/use-size';
import type { Box, Drawing, Point } from './layout';

const MARGIN = 30;
/** Below this, labels are hard to read. */
const READABLE_SCALE = 0.8;
/** Room for the expanders under the last row. */
const OVERHANG = 10;

export interface Camera {
  readonly transform: string;
  readonly isReady: boolean;
  /** Changes with the viewport's size. */
  readonly size: string;
  /** Whether the user has moved it since it was last fitted. */
  readonly isMoved: boolean;
  readonly canRead: (drawing: Drawing) => boolean;
  readonly zoom: (factor: number) => void;
  readonly fit: (drawing: Drawing) => void;
  /** Keeps what was at `before` in its place on screen, now that it is at `after`. */
  readonly follow: (before: Point, after: Point) => void;
  readonly reveal: (point: Point) => void;
  /** Zooms out and pans as little as it takes to show all of these. */
  readonly show: (boxes: readonly Box[]) => void;
  readonly startPanning: (event: PointerEvent) => void;
}

interface View extends Point {
  readonly scale: number;
  readonly isFitted?: boolean;
}

export function useCamera(viewport: RefObject<HTMLElement | null>): Camera {
  const { width, height } = useSize(viewport);
  const [view, setView] = useState<View>({ x: 0, y: 0, scale: 1, isFitted: true });
  const scaleFor = (drawing: Drawing) => Math.min(1, width / drawing.width, height / (drawing.height + OVERHANG));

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
      else setView((current) => ({ x: current.x - event.deltaX, y: current.y - event.deltaY, scale: current.scale }));
    };
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, []);

  return {
    transform: `translate(${view.x},${view.y}) scale(${view.scale})`,
    isReady: width > 0,
    zoom: (factor) => zoomAt(factor, { x: width / 2, y: height / 2 }),
    size: `${width}×${height}`,
    isMoved: !view.isFitted,
    canRead: (drawing) => scaleFor(drawing) >= READABLE_SCALE,
    fit(drawing) {
      const scale = scaleFor(drawing);
      setView({ x: (width - drawing.width * scale) / 2, y: 0, scale, isFitted: true });
    },
    follow: (before, after) =>
      setView(({ x, y, scale }) => ({
        x: x + (before.x - after.x) * scale,
        y: y + (before.y - after.y) * scale,
        scale,
      })),
    reveal: (point) =>
      setView((current) => {
        const { x, y, scale, isFitted } = current;
        if (isFitted) return current;
        const into = (position: number, size: number) =>
          Math.max(MARGIN / 2, Math.min(position, size - MARGIN)) - position;
        return { x: x + into(x + point.x * scale, width), y: y + into(y + point.y * scale, height), scale };
      }),
    show(boxes) {
      const left = Math.min(...boxes.map((box) => box.x - box.width / 2)) - OVERHANG;
      const right = Math.max(...boxes.map((box) => box.x + box.width / 2)) + OVERHANG;
      const top = Math.min(...boxes.map((box) => box.y - box.height / 2)) - OVERHANG;
      const bottom = Math.max(...boxes.map((box) => box.y + box.height / 2)) + 2 * OVERHANG;
      setView((current) => {
        const scale = Math.min(current.scale, width / (right - left), height / (bottom - top));
        const within = (origin: number, from: number, to: number, room: number) =>
          Math.max(-from * scale, Math.min(origin, room - to * scale));
        return { x: within(current.x, left, right, width), y: within(current.y, top, bottom, height), scale };
      });
    },
    startPanning: (start) =>
      drag(start, ({ clientX, clientY }) =>
        setView({ x: view.x + clientX - start.clientX, y: view.y + clientY - start.clientY, scale: view.scale }),
      ),
  };
}
