import { randomUUID } from 'node:crypto';
import { Uri, type Webview } from 'vscode';

/** The page holds nothing from the file, and may load nothing but our own script, styles and icon font. */
export function editorHtml(webview: Webview, assets: Uri): string {
  const nonce = randomUUID();
  const asset = (name: string) => webview.asWebviewUri(Uri.joinPath(assets, name)).toString();
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; base-uri 'none'; form-action 'none'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Arboricx</title>
    <link rel="stylesheet" href="${asset('main.css')}">
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    <script nonce="${nonce}" src="${asset('main.js')}"></script>
  </body>
</html>`;
}
