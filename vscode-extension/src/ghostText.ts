/** VS Code asks for ghost text only on a keystroke, so an answer that comes later must be offered. */

import * as vscode from "vscode";
import type { Connection } from "./server/connection";

const AWAITING_CLAUSE = /^\s*((solution|parametrization)\b.*)?$/;

export function offerLateAnswers(connection: Connection): vscode.Disposable {
  return connection.onProgress(({ uri, version }) => {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.uri.toString() !== vscode.Uri.parse(uri).toString()) return;
    const { document, selection } = editor;
    const line = document.lineAt(selection.active.line);
    const waiting = selection.isEmpty && selection.active.isEqual(line.range.end);
    const enabled = vscode.workspace
      .getConfiguration("editor", document)
      .get("inlineSuggest.enabled");
    if (enabled && waiting && version === document.version && AWAITING_CLAUSE.test(line.text)) {
      void vscode.commands.executeCommand("editor.action.inlineSuggest.trigger");
    }
  });
}
