// Bundles the extension and its webview into dist/, beside the wheel that the Makefile puts there.

import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const common = { bundle: true, minify: true, metafile: true, outdir: "dist", logLevel: "warning" };

/** KaTeX lists each font in three formats, and VS Code only ever reads the first. */
const woff2Only = {
  name: "woff2-only",
  setup(bundler) {
    bundler.onLoad({ filter: /katex\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(
        /,\s*url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g,
        "",
      ),
      loader: "css",
    }));
  },
};

/** The licences of the bundled libraries ask that their notices travel with them. */
async function writeNotices(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/[^/]+/.exec(input) ?? []));
  const notices = [];
  for (const folder of [...folders].sort()) {
    const licence = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
    notices.push(
      `${folder.split("/").at(-1)}\n\n${await readFile(`${folder}/${licence}`, "utf8")}`,
    );
  }
  await writeFile("dist/third-party-notices.txt", notices.join("\n\n"));
}

const results = await Promise.all([
  build({
    ...common,
    entryPoints: ["src/extension.ts"],
    platform: "node",
    target: "node20",
    external: ["vscode"],
  }),
  build({
    ...common,
    entryPoints: { webview: "src/webview/main.ts" },
    target: "chrome122",
    loader: { ".woff2": "file" },
    assetNames: "fonts/[name]",
    plugins: [woff2Only],
  }),
]);
await writeNotices(results);
await copyFile("../examples/tour.aode", "dist/tour.aode");
