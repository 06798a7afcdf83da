import type { Location, Position, Range } from 'vscode-languageserver';
import { contains, type ByteRange } from '../../shared/bytes/range';
import {
  listingHeading,
  listingLines,
  offsetsWorthListing,
  type ListingLine,
  type Token,
} from '../../shared/inspection/listing';
import { trailAlong, trailAt, type Trail } from '../../shared/inspection/locate';
import { gridRange, offsetOnGrid } from '../../shared/protocol/grid';
import { fileNameOf, isListing, sourceOf } from '../../shared/protocol/uris';
import type { Snapshot } from './files/snapshot';
import type { Context } from './context';
import { notationOf } from './tree/source';

/** How positions in a document stand for a file's bytes: on the grid of its own URI, or in its listing. */
export interface Coordinates {
  trailAt(position: Position): Trail | undefined;
  rangeOf(range: ByteRange): Range;
}

export interface Place {
  readonly snapshot: Snapshot;
  readonly coordinates: Coordinates;
  readonly locate: (range: ByteRange) => Location;
}

/** Answers a standard request on either kind of URI. A file that cannot be read has no answer. */
export function answerIn<T>(
  { files, documents }: Context,
  uri: string,
  answer: (place: Place) => T,
): Promise<T | null> {
  const document = documents.get(uri);
  if (document && notationOf(document)) return Promise.resolve(null);
  const inListing = isListing(uri);
  const file = inListing ? sourceOf(uri) : uri;
  // A file that an editor shows answers at once, even while it is being verified.
  const stage = inListing || files.viewersOf(file).length === 0 ? 'verified' : 'loaded';
  let wasRead = false;
  return files
    .use(file, stage, (snapshot) => {
      wasRead = true;
      const coordinates = inListing ? listingOf(snapshot) : gridOf(snapshot);
      return answer({ snapshot, coordinates, locate: (range) => ({ uri, range: coordinates.rangeOf(range) }) });
    })
    .catch((error: unknown) => {
      if (wasRead) throw error;
      return null;
    });
}

function gridOf({ structure }: Snapshot): Coordinates {
  return {
    trailAt: (position) => trailAt(structure.fields, offsetOnGrid(position)),
    rangeOf: gridRange,
  };
}

const listings = new WeakMap<Snapshot, Listing>();

export function listingOf(snapshot: Snapshot): Listing {
  const listing = listings.get(snapshot) ?? new Listing(snapshot);
  listings.set(snapshot, listing);
  return listing;
}

export class Listing implements Coordinates {
  /** The heading comes before them, so each is on the line after its index. */
  readonly lines: readonly ListingLine[];

  constructor(private readonly snapshot: Snapshot) {
    const { structure, findings } = snapshot;
    this.lines = [...listingLines(structure.fields, offsetsWorthListing(structure, findings))];
  }

  get text(): string {
    const { uri, registration, structure, findings } = this.snapshot;
    return [
      listingHeading(fileNameOf(uri), registration.title, structure, findings),
      ...this.lines.map(({ text }) => text),
      '',
    ].join('\n');
  }

  tokenAt({ line, character }: Position): Token | undefined {
    const tokens = this.lines[line - 1]?.tokens;
    return tokens?.findLast(({ start, end }) => character >= start && character <= end) ?? tokens?.[0];
  }

  trailAt(position: Position): Trail | undefined {
    const token = this.tokenAt(position);
    return token && trailAlong(this.snapshot.structure.fields, token.path);
  }

  /** The token that starts the range and fits it best. */
  rangeOf(range: ByteRange): Range {
    const isExact = ({ offset, length }: Token) => offset === range.offset && length === range.length;
    let found: { line: number; token: Token } | undefined;
    for (const [index, { tokens }] of this.lines.entries()) {
      if (tokens[0].offset > range.offset && found) break;
      for (const token of tokens) {
        if (contains(token, range.offset) && !(found && isExact(found.token))) found = { line: index + 1, token };
      }
    }
    const { line, token } = found ?? { line: 0, token: { start: 0, end: 2 } };
    return { start: { line, character: token.start }, end: { line, character: token.end } };
  }
}
