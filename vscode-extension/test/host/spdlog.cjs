// Stands in for VS Code's native logging module, which would have to be compiled.
// Without one, every output channel stays empty.

const { appendFileSync, mkdirSync } = require("node:fs");
const { dirname } = require("node:path");

const nothing = () => undefined;

async function createLogger(_name, file) {
  mkdirSync(dirname(file), { recursive: true });
  const writer = (level) => (message) => {
    const time = new Date().toISOString().replace("T", " ").replace("Z", "");
    appendFileSync(file, `${time} [${level}] ${message}\n`);
  };
  return Object.fromEntries([
    ...["trace", "debug", "info", "warn", "error"].map((level) => [level, writer(level)]),
    ...["setLevel", "setPattern", "clearFormatters", "flush", "drop"].map((name) => [
      name,
      nothing,
    ]),
  ]);
}

exports.setFlushOn = nothing;
exports.createAsyncRotatingLogger = createLogger;
