#!/usr/bin/env bash
# Runs the outbox in docs/repositories.md on pg-boss and PostgreSQL. It needs a build.
set -euo pipefail
cd "$(dirname "$0")"
: "${TEST_DATABASE_URL:?Set it, as \`source .ci/postgres.sh\` does}"
: "${NODE_24:?Set it, as \`source .ci/node-24.sh\` does}"

npm ci --silent --ignore-scripts --no-audit --no-fund --no-update-notifier
"$NODE_24" --test --test-timeout=120000 outbox.test.js
