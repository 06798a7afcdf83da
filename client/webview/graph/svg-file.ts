import type { Drawing } from './layout';

const SVG = 'http://www.w3.org/2000/svg';
const SHAPE_STYLES = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray'];
const TEXT_STYLES = ['fill', 'font-size', 'font-weight', 'font-style', 'text-anchor'];
/** How far the baseline lies below the middle of a line, as a share of the font size. */
const BASELINE = 0.35;
const EXPANDER_ROOM = 10;
const GEOMETRY = ['d', 'x', 'y', 'r', 'rx', 'width', 'height', 'transform'];

/**
 * The picture as a file that stands alone, with the theme's colours written in. It keeps to what simple renderers, such
 * as ImageMagick's, can read: no units, no `paint-order` and no `dominant-baseline`.
 */
export function svgFile(picture: SVGGElement, drawing: Drawing): string {
  const [width, height] = [drawing.width, drawing.height + EXPANDER_ROOM];
  const svg = create('svg', { width, height, viewBox: `0 0 ${width} ${height}` });
  svg.append(
    create('rect', { width, height, fill: getComputedStyle(document.body).backgroundColor, stroke: 'none' }),
    ...Array.from(picture.children, copy),
  );
  return `${new XMLSerializer().serializeToString(svg)}\n`;
}

function create(name: string, attributes: Record<string, string | number>): Element {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

function copy(source: Element): Element {
  const style = getComputedStyle(source);
  const isText = source.localName === 'text';
  const styles = source.localName === 'g' ? [] : isText ? TEXT_STYLES : SHAPE_STYLES;
  const paint = styles.map((name) => [name, style.getPropertyValue(name).replaceAll('px', '')] as const);
  const geometry = GEOMETRY.filter((name) => source.hasAttribute(name)).map(
    (name) => [name, source.getAttribute(name)!] as const,
  );
  const element = create(source.localName, Object.fromEntries([...geometry, ...paint]));
  if (isText) {
    element.textContent = source.textContent;
    element.setAttribute('stroke', 'none');
    element.setAttribute('font-family', 'monospace');
    element.setAttribute('y', (Number(source.getAttribute('y')) + BASELINE * parseFloat(style.fontSize)).toFixed(1));
  }
  element.append(...Array.from(source.children, copy));
  return element;
}
