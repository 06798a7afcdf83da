import type { Drawing } from './layout';

const SVG = 'http://www.w3.org/2000/svg';
const STYLES = [
  'fill',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'paint-order',
  'font-family',
  'font-size',
  'font-weight',
  'text-anchor',
  'dominant-baseline',
];
const GEOMETRY = ['d', 'x', 'y', 'r', 'rx', 'width', 'height', 'transform'];

/** The picture as a file that stands alone, with the theme's colours written in. */
export function svgFile(picture: SVGGElement, { width, height }: Drawing): string {
  const svg = create('svg', { width, height, viewBox: `0 0 ${width} ${height}` });
  svg.append(
    create('rect', { width, height, fill: getComputedStyle(document.body).backgroundColor }),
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
  const paint = source.localName === 'g' ? [] : STYLES.map((name) => [name, style.getPropertyValue(name)] as const);
  const geometry = GEOMETRY.filter((name) => source.hasAttribute(name)).map(
    (name) => [name, source.getAttribute(name)!] as const,
  );
  const element = create(source.localName, Object.fromEntries([...geometry, ...paint]));
  if (source.localName === 'text') element.textContent = source.textContent;
  element.append(...Array.from(source.children, copy));
  return element;
}
