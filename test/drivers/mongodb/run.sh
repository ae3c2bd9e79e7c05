#!/usr/bin/env bash
# Checks the types and behaviour of MongoDB's driver and Mongoose. It needs a build.
set -euo pipefail
cd "$(dirname "$0")"
: "${TEST_MONGODB_URL:?Set it, as \`source .ci/mongodb.sh\` does}"
: "${NODE_24:?Set it, as \`source .ci/node-24.sh\` does}"
tools=../../../node_modules

for packages in oldest newest; do
  npm --prefix "$packages" ci --silent --ignore-scripts --omit=optional --no-audit --no-fund \
    --no-update-notifier
  for compiler in ts54 ts7; do
    node "$tools/$compiler/bin/tsc" -p "$packages"
  done
done

# One file, as a serverless function is shipped. Minifying changes the name of every class.
NODE_PATH=newest/node_modules "$tools/.bin/esbuild" support/bundle.js --bundle --minify \
  --platform=node --alias:railchain=../../../dist/esm/index.js --log-level=error \
  --outfile=newest/node_modules/bundle.cjs

PACKAGES=oldest node "$tools/vitest/vitest.mjs" run "$@"
PACKAGES=newest "$NODE_24" "$tools/vitest/vitest.mjs" run --coverage "$@"
PACKAGES=bundled "$NODE_24" "$tools/vitest/vitest.mjs" run "$@"
