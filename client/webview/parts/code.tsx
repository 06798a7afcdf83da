import type { ComponentChild, JSX } from 'preact';

/** The groups are named after the classes that colour them. Names are matched whole, so that none is coloured in part. */
const TOKEN =
  /(?<string>"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?)|`(?:[^`\\]|\\.)*`?|(?<keyword>\\|->|\||(?:case|of|if|then|else|let|rec|in)(?![\p{L}\p{N}_']|\.\p{L}))|(?<literal>\d\w*|(?:true|false)(?![\p{L}\p{N}_']))|[\p{L}\p{N}_']+(?:\.[\p{L}\p{N}_']+)*/gu;

export function highlighted(text: string): ComponentChild[] {
  const parts: ComponentChild[] = [];
  let done = 0;
  for (const { 0: token, index, groups } of text.matchAll(TOKEN)) {
    const kind = Object.keys(groups!).find((name) => groups![name] !== undefined);
    if (!kind) continue;
    parts.push(text.slice(done, index), <span class={`token-${kind}`}>{token}</span>);
    done = index + token.length;
  }
  return [...parts, text.slice(done)];
}

/** Source of the language, with its lines kept. A line that is too long hangs under its own indentation. */
export function Source({ text }: { text: string }): JSX.Element {
  return (
    <div class="code source">
      {text.split('\n').map((line) => (
        <div style={{ '--indent': `${line.length - line.trimStart().length + 2}ch` }}>{highlighted(line)}</div>
      ))}
    </div>
  );
}
