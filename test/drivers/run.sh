#!/usr/bin/env bash
# Checks the types and behaviour of every SQL driver: its oldest major on this Node, its newest on Node 24,
# and each once more bundled and minified. It needs a build, and what .ci/run starts.
set -euo pipefail
cd "$(dirname "$0")"
: "${TEST_DATABASE_URL:?Set it, as \`source .ci/postgres.sh\` does}"
: "${TEST_MYSQL_URL:?Set it, as \`source .ci/mariadb.sh\` does}"
: "${TEST_MYSQL_IMPATIENT_URL:?Set it, as \`source .ci/mariadb.sh\` does}"
: "${NODE_24:?Set it, as \`source .ci/node-24.sh\` does}"
export CHECKPOINT_DISABLE=1 # Prisma's telemetry and update check
export npm_config_update_notifier=false
tools=$PWD/../../node_modules
reports=$PWD/../../.cache/driver-reports

# Everything comes from the registry: the packages' own install scripts would download binaries.
install() {
  local wanted schema
  wanted=$({ node --version; cat package-lock.json prisma/*.prisma; } | cksum)
  [ "$wanted" != "$(cat node_modules/.installed 2>/dev/null)" ] || return 0
  npm ci --ignore-scripts --no-audit --no-fund
  for schema in prisma/*.prisma; do
    # Prisma downloads a schema engine unless it is given a path, though generating never runs one.
    PRISMA_SCHEMA_ENGINE_BINARY=$(command -v node) npx --no prisma generate --no-hints --schema "$schema"
  done
  if [ -d node_modules/better-sqlite3 ]; then
    # Unoptimised for a quick build, and against the headers that come with Node.
    CFLAGS="-O0 -w" CXXFLAGS="-O0 -w" JOBS=max npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")') \
      npm --prefix node_modules/better-sqlite3 --silent run build-release >/dev/null
  fi
  echo "$wanted" >node_modules/.installed
}

vitest() {
  node "$tools/vitest/vitest.mjs" "$@"
}

# The majors share one threshold, so each leaves its coverage in a report.
check() {
  vitest run --coverage --coverage.reporter=none --coverage.thresholds.lines=0 --coverage.thresholds.branches=0 \
    --reporter=default --reporter=blob --outputFile.blob="$reports/$DRIVERS.json"
  node bundle.js
  # In a bundle, MikroORM 6 finds no package.json to read its version from.
  BUNDLED=1 MIKRO_ORM_ALLOW_VERSION_MISMATCH=1 vitest run
}

rm -rf "$reports"

export DRIVERS=oldest
install
for compiler in ts54 typescript ts7; do
  node "$tools/$compiler/bin/tsc" -p types
done
check

(
  export DRIVERS=newest PATH="${NODE_24%/*}:$PATH"
  (cd newest && install)
  # The compiler takes the packages that are nearest to a file.
  mkdir -p newest/.cache && cp types/*.ts newest/.cache
  for compiler in typescript ts7; do
    node "$tools/$compiler/bin/tsc" -p newest
  done
  check
)

vitest --merge-reports="$reports" --coverage --reporter=dot
