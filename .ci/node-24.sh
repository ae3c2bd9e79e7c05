# shellcheck shell=bash
# Source this file. It exports NODE_24, the path of a Node 24 binary, for the drivers whose newest
# major doesn't run on Node 20. The PATH stays as it is.

# shellcheck source=.ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

node_24_provide() {
  local home=$ci_cache/node-24 version
  install_once "$home" conda_install "$home" nodejs=24 || return
  version=$("$home/bin/node" --version) || return
  export NODE_24=$home/bin/node
  echo "Node $version for the tests is at $NODE_24"
}

node_24_provide
