/** Lines count from 0, and the last is part of the fold. */
export interface Fold {
  readonly startLine: number;
  readonly endLine: number;
  readonly kind?: 'comment';
}

/** Each line with the lines indented under it, and each run of comments. */
export function foldsOf(text: string, commentMark: string): Fold[] {
  const folds: Fold[] = [];
  const open: { line: number; indent: number }[] = [];
  let lastCode = 0;
  let commentStart: number | undefined;
  for (const [line, content] of [...text.split(/\r\n?|\n/), 'end'].entries()) {
    const indent = content.search(/\S/);
    if (indent >= 0 && content.startsWith(commentMark, indent)) {
      commentStart ??= line;
      continue;
    }
    if (commentStart !== undefined) folds.push({ startLine: commentStart, endLine: line - 1, kind: 'comment' });
    commentStart = undefined;
    if (indent < 0) continue;
    while ((open.at(-1)?.indent ?? -1) >= indent) folds.push({ startLine: open.pop()!.line, endLine: lastCode });
    open.push({ line, indent });
    lastCode = line;
  }
  return folds.filter(({ startLine, endLine }) => endLine > startLine).sort((a, b) => a.startLine - b.startLine);
}
