import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { byteSize, counted, grouped } from '../../../shared/bytes/quantity';
import type { Preview } from '../../../shared/inspection/preview';
import type { FileSummary, ResultFiles } from '../../../shared/inspection/result-files';
import { send } from '../host';
import { Button, IconButton, Notice } from '../parts/controls';
import { useRequest } from '../parts/use-request';
import { run } from './evaluation';

/** Whether the last value was files, which want more room. It holds while the next one runs, so that nothing jumps. */
export const showsFiles = signal(false);
run.subscribe((latest) => {
  if (latest?.kind === 'value') showsFiles.value = latest.files !== undefined && 'listed' in latest.files;
});

/** Each file on a line, and under one of them its preview. Give it the result's id as its key. */
export function ResultFileList({ resultId, files }: { resultId: string; files: ResultFiles }): JSX.Element {
  const [opened, setOpened] = useState<number | undefined>(0);
  if ('refusal' in files) return <Notice severity="warning">{files.refusal}</Notice>;
  const { listed, total } = files;
  return (
    <div class="result-files">
      {total > 1 && (
        <div class="file-line">
          <span class="muted">
            {counted(total, 'file')}
            {listed.length < total && `, of which the first ${grouped(listed.length)} are listed`}
          </span>
          <Button onClick={() => send({ type: 'saveFiles', resultId })}>Save All…</Button>
        </div>
      )}
      {listed.map((file, index) => (
        <section key={index} aria-label={file.name}>
          <div class="file-line">
            {total > 1 && (
              <IconButton
                icon={index === opened ? 'chevron-down' : 'chevron-right'}
                label={`Preview ${file.name}`}
                isPressed={index === opened}
                onClick={() => setOpened(index === opened ? undefined : index)}
              />
            )}
            <span class="code file-name">{file.name}</span>
            <span class="muted">{[file.mediaType, byteSize(file.size)].filter(Boolean).join(' · ')}</span>
            <Button
              title={`Save ${file.name}`}
              onClick={() => send({ type: 'saveFile', resultId, index, name: file.name })}
            >
              Save…
            </Button>
          </div>
          {index === opened && <FilePreview resultId={resultId} index={index} file={file} />}
        </section>
      ))}
    </div>
  );
}

function FilePreview({ file, ...params }: { resultId: string; index: number; file: FileSummary }): JSX.Element | null {
  const { result, error } = useRequest('previewFile', params);
  if (error !== undefined) return <Notice severity="error">{error}</Notice>;
  return result ? <Content preview={result} file={file} /> : null;
}

/** Nothing from the file becomes markup: it is the source of an image or a player, or it is text. */
function Content({ preview, file }: { preview: Preview; file: FileSummary }): JSX.Element {
  const [isBroken, setBroken] = useState(false);
  if (isBroken) return <Notice severity="warning">The content cannot be read as {file.mediaType}.</Notice>;
  switch (preview.kind) {
    case 'image':
      return <img src={preview.url} alt={file.name} draggable={false} onError={() => setBroken(true)} />;
    case 'audio':
      return (
        <audio
          controls
          controlsList="nodownload"
          src={preview.url}
          aria-label={file.name}
          onError={() => setBroken(true)}
        />
      );
    case 'text':
      return (
        <>
          <pre class="code" tabIndex={0} data-vscode-context='{"preventDefaultContextMenuItems": false}'>
            {preview.text}
          </pre>
          {preview.cut && <Notice>This is the start of the file. Save it to see the rest.</Notice>}
        </>
      );
    case 'none':
      return <Notice>{preview.reason}</Notice>;
  }
}
