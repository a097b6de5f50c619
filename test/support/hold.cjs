// A preload that holds a build at one write into its stage, until standard input ends.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

const HELD_WRITE = 5;
const { writeFileSync } = fs;
let writes = 0;

fs.writeFileSync = (file, ...rest) => {
  if (String(file).includes(".docbuild-stage-") && ++writes === HELD_WRITE) {
    fs.writeSync(1, "held\n");
    fs.readSync(0, Buffer.alloc(1));
  }
  return writeFileSync(file, ...rest);
};
syncBuiltinESMExports();
