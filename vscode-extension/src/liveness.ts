/** What shows that the server is at work: marks beside unfinished equations, and the status item. */

import * as vscode from "vscode";
import type { Connection, Phase, Progress } from "./server/connection";

/** Most equations finish sooner than this, and a mark for them would only flicker. */
const MARK_DELAY_MS = 200;

const PHASES: Record<Phase, { text: string; tooltip: string; command: string }> = {
  starting: { text: "$(sync~spin) aode", tooltip: "Starting the server", command: "aode.showLog" },
  installing: {
    text: "$(sync~spin) aode: installing",
    tooltip: "Show the log",
    command: "aode.showLog",
  },
  running: { text: "$(check) aode", tooltip: "Show the solution panel", command: "aode.showPanel" },
  missing: {
    text: "$(warning) aode: no server",
    tooltip: "Install the server",
    command: "aode.restart",
  },
  stopped: {
    text: "$(error) aode: stopped",
    tooltip: "Restart the server",
    command: "aode.restart",
  },
};

export class Liveness implements vscode.Disposable {
  private phase: Phase = "starting";
  private readonly documents = new Map<string, Progress>();
  private readonly item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Left,
  );
  private readonly mark: vscode.TextEditorDecorationType;
  private readonly subscriptions: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;

  constructor(context: vscode.ExtensionContext, connection: Connection) {
    this.item.name = "aode";
    this.mark = vscode.window.createTextEditorDecorationType({
      gutterIconPath: context.asAbsolutePath("media/unfinished.svg"),
      gutterIconSize: "contain",
      overviewRulerColor: "#e8912d99",
      overviewRulerLane: vscode.OverviewRulerLane.Left,
    });
    this.subscriptions = [
      this.item,
      this.mark,
      connection.onPhase((phase) => {
        this.phase = phase;
        this.documents.clear();
        this.draw();
      }),
      connection.onProgress((progress) => {
        this.update(progress);
      }),
      vscode.window.onDidChangeVisibleTextEditors(this.draw),
      vscode.window.onDidChangeActiveTextEditor(this.draw),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.documents.delete(uri.toString())),
    ];
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private update(progress: Progress): void {
    this.documents.set(vscode.Uri.parse(progress.uri).toString(), progress);
    if (progress.unfinished.length === 0) this.draw();
    else this.timer ??= setTimeout(this.draw, MARK_DELAY_MS);
  }

  private readonly draw = (): void => {
    clearTimeout(this.timer);
    this.timer = undefined;
    const editors = vscode.window.visibleTextEditors.filter(
      (e) => e.document.languageId === "aode",
    );
    for (const editor of editors) {
      const ranges = this.documents.get(editor.document.uri.toString())?.unfinished ?? [];
      const lines = ranges.map(({ start, end }) => new vscode.Range(start.line, 0, end.line, 0));
      editor.setDecorations(this.mark, lines);
    }
    const shown = editors.find((editor) => editor === vscode.window.activeTextEditor) ?? editors[0];
    Object.assign(this.item, PHASES[this.phase]);
    const progress = shown && this.documents.get(shown.document.uri.toString());
    if (progress && progress.unfinished.length > 0) {
      const { total, unfinished } = progress;
      this.item.text = `$(sync~spin) aode: ${total - unfinished.length} of ${total} done`;
    }
    if (shown) this.item.show();
    else this.item.hide();
  };
}
