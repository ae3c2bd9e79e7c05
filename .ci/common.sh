# shellcheck shell=bash
# What the scripts that start a server or install a program have in common. Each sources it.

# Outside the checkout, so that every clone on the machine shares one copy.
ci_cache=${RAILCHAIN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/railchain}

# A shell has one EXIT trap, so this keeps a list. The command that was added last runs first.
on_exit() {
  # A subshell inherits the list, but the servers in it are its parent's to stop.
  [ "${ci_cleanups_owner:-}" = "$BASH_SUBSHELL" ] || ci_cleanups=
  ci_cleanups_owner=$BASH_SUBSHELL
  ci_cleanups="$(printf '%q ' "$@") || true; $ci_cleanups"
  trap 'eval "$ci_cleanups"' EXIT
}

apt_install() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" -eq 0 ] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}

# Usage: install_once FOLDER COMMAND...
# Runs a command that fills the folder, unless it has succeeded before. Other shells wait for it.
install_once() (
  mkdir -p "$(dirname "$1")" || exit
  exec 9>"$1.lock"
  if command -v flock >/dev/null; then flock 9; fi
  [ ! -f "$1/.installed" ] || exit 0
  rm -rf "$1" && "${@:2}" && touch "$1/.installed"
)

# Usage: conda_install FOLDER PACKAGE
conda_install() {
  if ! command -v micromamba >/dev/null; then
    echo "$2 comes from conda-forge: install micromamba, and put it on the PATH" >&2
    return 1
  fi
  micromamba create --yes --quiet --prefix "$1" --override-channels --channel conda-forge "$2"
}

free_port() {
  node -e '
    const server = require("node:net").createServer().listen(0, "127.0.0.1", () => {
      process.stdout.write(String(server.address().port))
      server.close()
    })'
}

# Loopback is open to every user of the machine, so even a throwaway server has a password.
new_password() {
  node -p 'require("node:crypto").randomUUID().replaceAll("-", "")'
}

# Its data is thrown away, so a server needs no clean shutdown.
kill_server() {
  kill -KILL "$1" 2>/dev/null || return 0
  wait "$1" 2>/dev/null || true
}

# Usage: start_server LOG READY COMMAND...
# Runs the command in the background with a free --port, which it leaves in $server_port, until
# the shell exits. It returns once the text READY is in the log, and prints the log if it fails.
start_server() {
  local log=$1 ready=$2 pid deadline
  # Another process may take the port before the server does.
  for _ in 1 2 3; do
    server_port=$(free_port) || return
    : >"$log"
    "${@:3}" --port="$server_port" </dev/null >>"$log" 2>&1 &
    pid=$!
    on_exit kill_server "$pid"
    deadline=$((SECONDS + 120))
    while kill -0 "$pid" 2>/dev/null && [ "$SECONDS" -lt "$deadline" ]; do
      if grep -q "$ready" "$log"; then return 0; fi
      sleep 0.1
    done
    kill_server "$pid"
  done
  cat "$log" >&2
  return 1
}
