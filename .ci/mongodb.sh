# shellcheck shell=bash
# Source this file. It starts a throwaway MongoDB on loopback, and exports TEST_MONGODB_URL. The
# server stops, and its data is removed, when the shell exits.

# shellcheck source=.ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

mongodb_install() {
  conda_install "$1" mongodb=8.0 || return
  # The server comes without a shell, so the driver sets it up.
  npm install --prefix "$1/client" --silent --ignore-scripts --no-audit --no-fund \
    --no-update-notifier mongodb@6
}

mongodb_start() {
  local home=$ci_cache/mongodb-8.0 dir password
  install_once "$home" mongodb_install "$home" || return

  dir=$(mktemp -d /tmp/railchain-mongodb.XXXXXX) || return
  on_exit rm -rf "$dir"

  # Transactions need a replica set, and one with passwords needs a key for its members.
  (umask 077 && new_password >"$dir/key") || return
  # The test commands let a test make a command fail.
  start_server "$dir/log" "Waiting for connections" "$home/bin/mongod" --dbpath="$dir" \
    --bind_ip=127.0.0.1 --nounixsocket --replSet=railchain --keyFile="$dir/key" \
    --wiredTigerCacheSizeGB=0.25 --setParameter=diagnosticDataCollectionEnabled=false \
    --setParameter=enableTestCommands=1 || return

  password=$(new_password) || return
  NODE_PATH=$home/client/node_modules MONGODB_PORT=$server_port MONGODB_PASSWORD=$password \
    node "$(dirname "${BASH_SOURCE[0]}")/mongodb-init.js" || return
  export TEST_MONGODB_URL="mongodb://root:$password@127.0.0.1:$server_port/railchain?authSource=admin&directConnection=true"
  echo "MongoDB for the tests is on 127.0.0.1:$server_port"
}

mongodb_start
