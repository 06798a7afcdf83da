import { MessageType, ShowMessageNotification } from 'vscode-languageserver';
import type { ServerNotifications } from '../../../shared/protocol/server';
import { canonicalUri, fileOf } from '../../../shared/protocol/uris';
import { applyEdit } from '../../../shared/protocol/edits';
import type { Context } from '../context';
import { configureLamb } from '../settings';
import { notationOf } from '../tree/source';

/** Follows which files the client has open, and what it changes in them. */
export function syncFiles({ platform, connection, channel, documents, files, settings, sources }: Context): void {
  // Whatever text a client sends for a binary file is ignored.
  documents.onDidOpen(({ document }) => notationOf(document) || files.open(fileOf(document.uri), document.uri));
  documents.onDidClose(({ document }) => files.close(fileOf(document.uri), document.uri));

  channel.listen('open', ({ uri, isUnsaved }) => files.open(fileOf(uri), uri, isUnsaved));
  channel.listen('close', ({ uri }) => {
    files.close(fileOf(uri), uri);
    // A listing that stays open goes back to what is on disk.
    if (files.get(uri)?.isUnsaved) change({ uri, isUnsaved: false });
  });
  channel.listen('changed', change);
  channel.listen('touched', ({ uri }) => {
    sources.touches.note(canonicalUri(uri));
    files.get(uri)?.distrustStamp();
  });

  function change({ uri, isUnsaved, edit }: ServerNotifications['changed']): void {
    const file = files.get(uri);
    if (!file) return;
    const isSave = file.isUnsaved && !isUnsaved && edit?.length === 0 && edit.base64 === '';
    file.isUnsaved = isUnsaved;
    if (isSave && file.snapshot) file.distrustStamp();
    else
      file.reload(
        edit && file.snapshot && applyEdit(file.snapshot.bytes, edit, platform.sha256, platform.memory.allocate),
      );
  }

  function useKey(publicKeyFile: string | undefined): void {
    if (settings.publicKeyFile === publicKeyFile) return;
    settings.publicKeyFile = publicKeyFile;
    for (const file of files.all()) if (file.snapshot?.registration.takesPublicKey) file.reload();
  }
  channel.listen('configure', (options) => {
    useKey(options.publicKeyFile);
    configureLamb(settings, options);
  });
  files.onWarning((message) =>
    connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message }),
  );
}
