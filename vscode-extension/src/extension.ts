import { readFile } from "node:fs/promises";
import * as vscode from "vscode";
import { offerLateAnswers } from "./ghostText";
import { Liveness } from "./liveness";
import { Panel } from "./panel";
import { Connection } from "./server/connection";
import { OwnEnvironment } from "./server/install";

let active: Connection | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("aode", { log: true });
  const connection = new Connection(new OwnEnvironment(context, log), log);
  const panel = new Panel(vscode.Uri.joinPath(context.extensionUri, "dist"), connection);
  const restart = () => connection.restart();

  context.subscriptions.push(
    log,
    panel,
    new Liveness(context, connection),
    offerLateAnswers(connection),
    openPanelOnce(connection, panel),
    vscode.commands.registerCommand("aode.showPanel", panel.show.bind(panel)),
    vscode.commands.registerCommand("aode.newExample", () => newExample(context)),
    vscode.commands.registerCommand("aode.restart", restart),
    vscode.commands.registerCommand("aode.showLog", () => {
      log.show();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("aode.serverPath")) void restart();
      else if (change.affectsConfiguration("aode")) connection.sendSettings();
    }),
    vscode.window.onDidChangeActiveColorTheme(() => {
      connection.sendSettings();
    }),
  );
  active = connection;
  void restart();
}

export async function deactivate(): Promise<void> {
  await active?.stop();
}

/** With the first results for the active file; if the user closes the panel, it stays closed. */
function openPanelOnce(connection: Connection, panel: Panel): vscode.Disposable {
  const subscription = connection.onProgress(() => {
    if (vscode.window.activeTextEditor?.document.languageId !== "aode") return;
    subscription.dispose();
    if (vscode.workspace.getConfiguration("aode").get("openPanel")) void panel.show();
  });
  return subscription;
}

async function newExample(context: vscode.ExtensionContext): Promise<void> {
  const content = await readFile(context.asAbsolutePath("dist/tour.aode"), "utf8");
  const document = await vscode.workspace.openTextDocument({ language: "aode", content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
}
